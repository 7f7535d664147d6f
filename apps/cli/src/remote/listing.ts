import type { Client, Document, Page } from "@aftershock/client";
import type { Command } from "commander";
import { wholeNumber } from "../arguments";
import { type Cell, formatTable, type OutputFlags, printResult } from "../output";

export interface ListFlags extends OutputFlags {
  limit: number;
}

export const STATUSES = ["QUEUED", "RUNNING", "SUCCEEDED", "FAILED", "CANCELLED"] as const;
export type Status = (typeof STATUSES)[number];

const LARGEST_PAGE = 200;

export function withLimit(command: Command): Command {
  return command.option("--limit <n>", "the most items to list", wholeNumber(1), 50);
}

/**
 * Prints up to `--limit` items of a list, as `{NAME: [...], hasMore}` or as a table. The query takes `$first` and
 * `$after`, and selects `nodes` and `pageInfo`. `columns` maps each heading to its cell.
 */
export async function printList<Data extends Record<string, Page<unknown>>, Variables>(
  client: Client,
  { name, query, variables }: { name: string; query: Document<Data, Variables>; variables: NoInfer<Variables> },
  flags: ListFlags,
  columns: Record<string, (item: Data[keyof Data]["nodes"][number]) => Cell>,
): Promise<void> {
  const found: Data[keyof Data]["nodes"][number][] = [];
  for await (const item of client.paginate(query, { ...variables, first: Math.min(flags.limit + 1, LARGEST_PAGE) })) {
    if (found.push(item) > flags.limit) break;
  }
  const items = found.slice(0, flags.limit);
  const hasMore = found.length > flags.limit;
  printResult(flags, { [name]: items, hasMore }, () => {
    if (items.length === 0) return "There are none.";
    const rows = items.map((item) => Object.values(columns).map((cell) => cell(item)));
    return formatTable(Object.keys(columns), rows) + (hasMore ? "\nThere are more: raise --limit." : "");
  });
}

/** An instant to the minute, for tables. */
export function shortTime(instant: string | null): Cell {
  return instant && `${instant.slice(0, 16).replace("T", " ")} UTC`;
}
