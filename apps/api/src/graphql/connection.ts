import type { ArgBuilder, ArgumentRef, EnumRef, ObjectRef } from "@pothos/core";
import { LIMITS } from "../limits";
import { builder, type Types } from "./builder";
import { ApiError } from "./errors";

type Direction = "asc" | "desc";

/** A column that a list can be ordered by. Ties, and lists by age, go by id, which rises with time. */
export interface Order {
  column: string;
  /** The direction unless the caller gives one. */
  direction: Direction;
  holds: "text" | "number" | "date";
  /** Rows with no value come last, in either direction. */
  nullable?: boolean;
}

export interface PageArgs {
  first?: number | null;
  after?: string | null;
  orderBy?: Order | null;
  direction?: Direction | null;
}

export interface Page<Node> {
  edges: { cursor: string; node: Node }[];
  hasNextPage: boolean;
  count(): Promise<number>;
}

type OrderChoice = Order & { description: string };

export const BY_AGE: OrderChoice = {
  column: "id",
  direction: "desc",
  holds: "text",
  description: "By when it was created, the newest first.",
};
export const BY_NAME: OrderChoice = {
  column: "name",
  direction: "asc",
  holds: "text",
  description: "By name, from A to Z.",
};

/** The enum for a list's `orderBy`. Resolvers are handed the `Order` itself. */
export function orderType(
  name: string,
  description: string,
  choices: Record<string, OrderChoice>,
): EnumRef<Types, Order> {
  const values = Object.entries(choices).map(([key, value]) => [key, { value, description: value.description }]);
  return builder.enumType(name, { description, values: Object.fromEntries(values) }) as never;
}

export const NamedOrder = orderType("Order", "How to order a list of named things.", {
  CREATED_AT: BY_AGE,
  NAME: BY_NAME,
});

const DirectionType = builder.enumType("Direction", {
  description: "Which way a list runs.",
  values: {
    ASC: { value: "asc" as Direction, description: "The least or oldest first." },
    DESC: { value: "desc" as Direction, description: "The greatest or newest first." },
  },
});

const PageInfo = builder.objectRef<Page<unknown>>("PageInfo").implement({
  description: "Where a page ends.",
  fields: (t) => ({
    hasNextPage: t.exposeBoolean("hasNextPage", { description: "Whether more items follow." }),
    endCursor: t.string({
      nullable: true,
      description: "Pass this as `after` for the next page.",
      resolve: (page) => page.edges.at(-1)?.cursor,
    }),
  }),
});

/** The type of a page of `nodeType`. Call it once for each. */
export function connectionOf<Node>(nodeType: ObjectRef<Types, Node>): ObjectRef<Types, Page<Node>> {
  const edgeType = builder.objectRef<Page<Node>["edges"][number]>(`${nodeType.name}Edge`).implement({
    description: "An item and its place in the list.",
    fields: (t) => ({
      cursor: t.string({ description: "Pass this as `after` to go on from here.", resolve: (edge) => edge.cursor }),
      node: t.field({ type: nodeType, description: "The item.", resolve: (edge) => edge.node as never }),
    }),
  });
  return builder.objectRef<Page<Node>>(`${nodeType.name}Connection`).implement({
    description: `A page of \`${nodeType.name}\`.`,
    fields: (t) => ({
      nodes: t.field({
        type: [nodeType],
        description: "The items.",
        resolve: (page) => page.edges.map((edge) => edge.node) as never,
      }),
      edges: t.field({ type: [edgeType], description: "The items with their cursors.", resolve: (page) => page.edges }),
      pageInfo: t.field({ type: PageInfo, description: "Where this page ends.", resolve: (page) => page }),
      totalCount: t.int({ description: "The number of items on all pages.", resolve: (page) => page.count() }),
    }),
  });
}

type PageArgRefs = { [Name in Exclude<keyof PageArgs, "orderBy">]-?: ArgumentRef<Types, PageArgs[Name]> };

export function pageArgs(arg: ArgBuilder<Types>): PageArgRefs {
  return {
    first: arg.int({
      defaultValue: LIMITS.defaultPageSize,
      description: `The page's size, at most ${LIMITS.pageSize}.`,
    }),
    after: arg.string({ description: "The cursor that the page begins after." }),
    direction: arg({ type: DirectionType, description: "Overrides the order's own direction." }),
  };
}

interface Table<Row> {
  findMany(query: object): Promise<Row[]>;
  count(query: object): Promise<number>;
}

/**
 * One page of a Prisma table, in at most two statements. A cursor holds the last row's place in the order and not its position,
 * so pages neither repeat nor skip rows when others are added or removed.
 */
export async function paginate<Row extends { id: string }>(
  table: Table<Row>,
  query: { where: object; omit?: object; include?: object },
  args: PageArgs,
): Promise<Page<Row>> {
  const size = pageSize(args);
  const order = args.orderBy ?? BY_AGE;
  const { column } = order;
  const direction = args.direction ?? order.direction;
  const rows: Row[] = [];
  for (const stretch of filtersAfter(args.after, { ...order, direction })) {
    const orderBy = [...(column === "id" ? [] : [{ [column]: direction }]), { id: direction }];
    const where = { AND: [query.where, stretch] };
    if (rows.push(...(await table.findMany({ ...query, where, orderBy, take: size + 1 - rows.length }))) > size) break;
  }
  return {
    edges: rows.slice(0, size).map((node) => ({
      node,
      get cursor() {
        return encodeCursor([column, direction, Reflect.get(node, column), node.id]);
      },
    })),
    hasNextPage: rows.length > size,
    count: () => table.count({ where: query.where }),
  };
}

/** One page of a list that is already in memory and in order. */
export function paginateList<Node>(items: readonly Node[], args: PageArgs): Page<Node> {
  const { start, end } = pageRange(args);
  return pageAt(start, (args.direction === "desc" ? items.toReversed() : items).slice(start, end), items.length);
}

/** The index range of a page, for computed lists, whose cursors hold an index and not a row's sort key. */
export function pageRange(args: PageArgs): { start: number; end: number } {
  const [start] = args.after ? decodeCursor(args.after) : [0];
  if (typeof start !== "number" || !Number.isSafeInteger(start) || start < 0) throw badCursor();
  return { start, end: start + pageSize(args) };
}

export function pageAt<Node>(start: number, nodes: Node[], total: number): Page<Node> {
  return {
    edges: nodes.map((node, index) => ({ node, cursor: encodeCursor([start + index + 1]) })),
    hasNextPage: start + nodes.length < total,
    count: async () => total,
  };
}

function pageSize({ first }: PageArgs): number {
  const size = first ?? LIMITS.defaultPageSize;
  if (size >= 0 && size <= LIMITS.pageSize) return size;
  throw new ApiError(
    size < 0 ? "BAD_INPUT" : "LIMIT_EXCEEDED",
    `A page has from 0 to ${LIMITS.pageSize} items.`,
    "first",
  );
}

/**
 * Filters for the rows that follow a cursor, to be queried in turn. Rows whose value is null have a filter of their
 * own, so that one plain index serves both directions.
 */
function filtersAfter(cursor: string | null | undefined, { column, direction, holds, nullable }: Order): object[] {
  const valueless = nullable ? [{ [column]: null }] : [];
  if (!cursor) return [nullable ? { [column]: { not: null } } : {}, ...valueless];
  const [cursorColumn, cursorDirection, value, id] = decodeCursor(cursor);
  const isText = (text: unknown): text is string => typeof text === "string" && !/[\0\p{Surrogate}]/u.test(text);
  const fits = {
    text: isText(value),
    number: Number.isFinite(value),
    date: isText(value) && /^\d{4}-/.test(value) && Date.parse(value) > 0,
  };
  const isValue = fits[holds] || (nullable && value === null);
  if (cursorColumn !== column || cursorDirection !== direction || !isValue || !isText(id)) throw badCursor();
  const beyond = direction === "asc" ? "gt" : "lt";
  if (column === "id") return [{ id: { [beyond]: id } }];
  const mark = holds === "date" && isText(value) ? new Date(value) : value;
  const tied = { [column]: mark, id: { [beyond]: id } };
  if (value === null) return [tied];
  return [{ [column]: { [`${beyond}e`]: mark }, OR: [{ [column]: { [beyond]: mark } }, tied] }, ...valueless];
}

function encodeCursor(parts: unknown[]): string {
  return Buffer.from(JSON.stringify(parts)).toString("base64url");
}

function decodeCursor(cursor: string): unknown[] {
  try {
    return [...JSON.parse(Buffer.from(cursor, "base64url").toString())];
  } catch {
    throw badCursor();
  }
}

function badCursor(): ApiError {
  return new ApiError(
    "BAD_INPUT",
    "The cursor is not from this list in this order. Start from the first page.",
    "after",
  );
}
