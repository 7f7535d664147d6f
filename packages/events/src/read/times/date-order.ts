import { InputError, quoted } from "@aftershock/base";
import type { DateOrder } from "../../read-options";
import type { Row, Table } from "../../table/table";
import { DAY } from "../../time/clock";
import { parseDate } from "../../time/date-text";

/** Dates that fit several orders, so that another file of the same folder may yet settle the matter. */
export class AmbiguousDates extends InputError {}

/**
 * The order of day, month and year that the most dates fit; undefined if it makes no difference. A file may open with
 * twelve days of ambiguous dates, so this reads on for as long as it takes, and refuses if no date ever settles it.
 */
export async function findDateOrder(
  table: Table,
  column: string,
  dateOf: (row: Row) => string,
): Promise<DateOrder | undefined> {
  const misfits: Record<DateOrder, number> = { "day-first": 0, "month-first": 0, "year-first": 0 };
  let orders: DateOrder[] | undefined;
  let example: { text: string; line: number } | undefined;
  let seen = 0;
  let previous = "";
  const leaders = (): DateOrder[] => {
    const fewest = Math.min(...(orders ?? []).map((order) => misfits[order]));
    return (orders ?? []).filter((order) => misfits[order] === fewest);
  };
  for await (const { rows, lines } of table.batches()) {
    for (const [index, row] of rows.entries()) {
      const text = typeof row === "string" ? previous : dateOf(row);
      if (text === previous || parseDate(text)) continue;
      previous = text;
      // 13/04/21 could be 2013, but nobody means that: only dashes and bare digits put a two-digit year first.
      const candidates: DateOrder[] = orders ?? [
        "day-first",
        "month-first",
        ...(/^(?:\d\d-\d\d-\d\d|\d{6})(?!\d)/.test(text) ? (["year-first"] as const) : []),
      ];
      const days = candidates.map((order) => parseDate(text, order)?.wall);
      if (days.every((day) => day === undefined)) continue;
      orders = candidates;
      for (const [at, order] of candidates.entries()) if (days[at] === undefined) misfits[order]++;
      if (new Set(days.filter((day) => day !== undefined)).size > 1) example ??= { text, line: lines[index] };
    }
    seen += rows.length;
    if (seen >= 2000 && leaders().length <= 1) break;
  }
  const fitting = leaders();
  if (fitting.length <= 1 || !example || misfits[fitting[0]] > 0) return fitting[0];
  const { text, line } = example;
  const readings = fitting.map((order) => {
    const day = new Date(Math.floor((parseDate(text, order)?.wall ?? 0) / DAY) * DAY);
    return `${day.toISOString().slice(0, 10)} (--date-order ${order})`;
  });
  throw new AmbiguousDates(
    `${table.name}: the dates in column ${quoted(column)} are ambiguous, because every one fits both ${fitting.join(" and ")} order. On ${table.unit} ${line}, ${quoted(text)} could be ${readings.join(" or ")}. Pass the one that is right.`,
  );
}
