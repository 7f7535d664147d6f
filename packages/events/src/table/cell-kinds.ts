import { DATE_ORDERS, type DateOrder } from "../read-options";
import { parseDate, parseTimeOfDay } from "../time/date-text";
import type { WallTime } from "../time/wall-time";
import { isMissing, parseAnyNumber } from "./numbers";
import { type Cell, cellText } from "./table";

export type CellKind = "missing" | "number" | "date" | "clock" | "text";

/** A date cell's text, without the apostrophes that keep a spreadsheet from converting it. */
export function dateText(cell: Cell): string {
  const text = cellText(cell);
  return text[0] === "'" ? text.replace(/^'|'$/g, "") : text;
}

/** The date that a cell holds under any order of day, month and year. */
export function parseAnyDate(cell: Cell): WallTime | undefined {
  const text = dateText(cell);
  return DATE_ORDERS.reduce<WallTime | undefined>(
    (date, order: DateOrder) => date ?? parseDate(text, order),
    undefined,
  );
}

export function kindOf(cell: Cell): CellKind {
  if (isMissing(cell)) return "missing";
  if (!Number.isNaN(parseAnyNumber(cell))) return "number";
  const text = dateText(cell);
  if (!/\d/.test(text)) return "text";
  if (parseTimeOfDay(text) && /[:h]|m\b/i.test(text)) return "clock";
  if (parseAnyDate(text)) return "date";
  return /^\d+:[0-5]\d:[0-5]\d(?:[.,]\d+)?$/.test(text) ? "clock" : "text";
}

/** Whether a cell holds a number or a time, as no column name does. */
export function isValue(cell: Cell): boolean {
  const kind = kindOf(cell);
  return kind !== "missing" && kind !== "text";
}

/** The kind of most cells that are not missing. Text must outnumber all values together. */
export function commonKind(cells: Cell[]): CellKind {
  const counts = { missing: 0, date: 0, clock: 0, number: 0, text: 0 };
  for (const cell of cells) counts[kindOf(cell)]++;
  const values = counts.date + counts.clock + counts.number;
  if (counts.text > values) return "text";
  if (values === 0) return "missing";
  return (["date", "clock", "number"] as const).reduce((best, kind) => (counts[kind] > counts[best] ? kind : best));
}
