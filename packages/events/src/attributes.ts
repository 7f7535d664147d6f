import { InputError, quoted } from "@aftershock/base";
import type { EventLog, EventSequence, NamedColumn } from "./event-log";

export const COLUMN_KINDS = ["number", "category"] as const;
export type ColumnKind = (typeof COLUMN_KINDS)[number];

/** An attribute or a covariate, without its values. */
export type ColumnHeading = { name: string; kind: ColumnKind };

export function kindOfColumn({ values }: NamedColumn): ColumnKind {
  return Array.isArray(values) ? "category" : "number";
}

/** The attributes that any of these sequences has, in the order in which they first come. */
export function attributeHeadings(sequences: Pick<EventSequence, "attributes">[]): ColumnHeading[] {
  const kinds = new Map<string, ColumnKind>();
  for (const { attributes = [] } of sequences) {
    for (const column of attributes) {
      if (kinds.get(column.name) !== "category") kinds.set(column.name, kindOfColumn(column));
    }
  }
  return Array.from(kinds, ([name, kind]) => ({ name, kind }));
}

export function columnNamed(columns: NamedColumn[] | undefined, name: string): NamedColumn | undefined {
  return columns?.find((column) => column.name === name);
}

/** Null where the value is missing, or there is no such column. */
export function valueAt(column: NamedColumn | undefined, index: number): number | string | null {
  const value = column?.values[index] ?? "";
  return value === "" || Number.isNaN(value) ? null : value;
}

/** A column of `length` values of this kind. Text that is no number becomes a missing one. */
export function makeColumn(
  { name, kind }: ColumnHeading,
  length: number,
  valueOfRow: (index: number) => number | string | null | undefined,
): NamedColumn {
  if (kind === "category") return { name, values: Array.from({ length }, (_, row) => String(valueOfRow(row) ?? "")) };
  const values = new Float64Array(length);
  for (let row = 0; row < length; row++) values[row] = Number(valueOfRow(row) ?? Number.NaN);
  return { name, values };
}

/** The attributes of all `pieces` end to end, missing where a piece lacks one. Undefined if none has any. */
export function joinAttributes(pieces: Pick<EventSequence, "times" | "attributes">[]): NamedColumn[] | undefined {
  const headings = attributeHeadings(pieces);
  if (headings.length === 0) return undefined;
  const length = pieces.reduce((sum, { times }) => sum + times.length, 0);
  return headings.map(({ name, kind }) => {
    const values = kind === "number" ? new Float64Array(length) : new Array<string>(length);
    let row = 0;
    for (const { times, attributes } of pieces) {
      const column = columnNamed(attributes, name);
      for (let index = 0; index < times.length; index++) {
        const value = valueAt(column, index);
        values[row++] = kind === "number" ? (value ?? Number.NaN) : String(value ?? "");
      }
    }
    return { name, values };
  });
}

/** Whether two events have the same value of every attribute. One that is absent counts as missing. */
export function haveSameAttributes(
  left: EventSequence,
  inLeft: number,
  right: EventSequence,
  inRight: number,
): boolean {
  const agrees = ({ name }: NamedColumn): boolean =>
    valueAt(columnNamed(left.attributes, name), inLeft) === valueAt(columnNamed(right.attributes, name), inRight);
  return (left.attributes?.every(agrees) ?? true) && (right.attributes?.every(agrees) ?? true);
}

/** Refuses logs in which one attribute holds both numbers and categories. */
export function checkAttributeKinds(logs: { name: string; log: EventLog }[]): void {
  const firsts = new Map<string, { source: string; kind: ColumnKind }>();
  for (const { name: source, log } of logs) {
    for (const { name, kind } of attributeHeadings(log.sequences)) {
      const first = firsts.get(name) ?? { source, kind };
      firsts.set(name, first);
      if (first.kind === kind) continue;
      throw new InputError(
        `The attribute ${quoted(name)} is a ${kind} in ${source}, but a ${first.kind} in ${first.source}. ` +
          `Read all with --attribute ${quoted(`${name}:category`)}.`,
      );
    }
  }
}

/** What an attribute or a covariate holds, as JSON. */
export interface ColumnSummary extends ColumnHeading {
  missing: number;
  /** Of numbers. */
  least?: number;
  mean?: number;
  most?: number;
  /** Of categories: how many there are, and the commonest. */
  distinct?: number;
  categories?: { name: string; count: number }[];
}

const LISTED_CATEGORIES = 12;

export function summarizeColumn(column: NamedColumn): ColumnSummary {
  const { name, values } = column;
  if (Array.isArray(values)) {
    const counts = new Map<string, number>();
    for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
    const missing = counts.get("") ?? 0;
    counts.delete("");
    const categories = Array.from(counts, ([category, count]) => ({ name: category, count }))
      .sort((left, right) => right.count - left.count)
      .slice(0, LISTED_CATEGORIES);
    return { name, kind: "category", missing, distinct: counts.size, categories };
  }
  const known = values.filter(Number.isFinite);
  const head = { name, kind: "number", missing: values.length - known.length } as const;
  if (known.length === 0) return head;
  return {
    ...head,
    least: known.reduce((least, value) => Math.min(least, value)),
    mean: known.reduce((total, value) => total + value) / known.length,
    most: known.reduce((most, value) => Math.max(most, value)),
  };
}

export function summarizeAttributes({ sequences }: EventLog): ColumnSummary[] {
  return (joinAttributes(sequences) ?? []).map(summarizeColumn);
}
