import type { PrismaClient } from "@aftershock/store";
import type { Context } from "./context";
import { ApiError } from "./errors";

/** Loads the value of one key. The calls made for all items of a list are batched into one query. */
export type Loader<Value> = (context: Context, key: string) => Promise<Value>;

/** Rows by id, with no check of permission: ids must come from a checked argument or from a visible row. */
export function rowLoader<Row extends { id: string }>(
  find: (db: PrismaClient, where: { id: { in: string[] } }) => Promise<Row[]>,
): Loader<Row> {
  const load = groupLoader(
    (db, ids) => find(db, { id: { in: ids } }),
    (row) => row.id,
  );
  return async (context, id) => {
    const [row] = await load(context, id);
    if (!row) throw new ApiError("NOT_FOUND", "That no longer exists.");
    return row;
  };
}

/** The rows that belong to a key, such as a run's epochs, in the order in which `find` returns them. */
export function groupLoader<Row>(
  find: (db: PrismaClient, keys: string[]) => Promise<Row[]>,
  keyOf: (row: Row) => string | null,
): Loader<Row[]> {
  return (context, key) =>
    context
      .loader(find, async (keys) => {
        const groups = new Map<string | null, Row[]>(keys.map((each) => [each, []]));
        for (const row of await find(context.db, [...keys])) groups.get(keyOf(row))?.push(row);
        return keys.map((each) => groups.get(each) ?? []);
      })
      .load(key);
}

/** Something that is read at most once in a request. */
export function onceLoader<Value>(find: (db: PrismaClient) => Promise<Value>): (context: Context) => Promise<Value> {
  return (context) => context.loader(find, async () => [await find(context.db)]).load("");
}
