import type { FigureView } from "./figure-view";

/** An event's time as JSON gives it: an ISO 8601 string for dates, and otherwise a plain number. */
export type EventTime = number | string;

/** The unit of a dated log's waits and rates, such as "day". There is none where times are plain numbers. */
export type Unit = string | null | undefined;

export type TimePrecision = "day" | "minute" | "second" | "millisecond";

/** How a raw value is rounded and worded for people. CSV always holds the raw value. */
export type Format =
  | { type: "text" }
  /** A whole number with separators: 14,500. */
  | { type: "count" }
  /** To `digits` significant digits (3), or to fixed `decimals` so that a column lines up. `signed` adds a plus. */
  | { type: "number"; digits?: number; decimals?: number; signed?: boolean }
  /** A share of 1. If it was estimated from `samples` simulations, 0 and 1 are shown as bounds: "<0.10%". */
  | { type: "percent"; samples?: number }
  | { type: "pValue" }
  /** Shown in the reader's zone, and by default as finely as it takes to tell the times of one view apart. */
  | { type: "time"; precision?: TimePrecision }
  /** A length of time in `unit`s, shown in the unit that reads best: "6 h". */
  | { type: "duration"; unit: Unit };

export type Value = string | number | boolean | null | undefined;

/** A raw value with its format. With `to` it is an interval: "3 to 9". */
export type Quantity = Format & { value: Value; to?: Value };

/** Words. Times in them must be quantities, since only the renderer knows the reader's zone. See `phrase`. */
export type Phrase = string | Quantity | readonly (string | Quantity)[];

/** A sentence or a short paragraph. */
export interface NoteView {
  kind: "note";
  text: Phrase;
  tone?: "plain" | "warning";
}

/** Sentences as bullet points. */
export interface ListView {
  kind: "list";
  title?: string;
  items: readonly Phrase[];
}

export interface Fact {
  label: string;
  value: Phrase;
  /** A unit, an interval or a comparison. */
  note?: Phrase;
}

export interface FactsView {
  kind: "facts";
  title?: string;
  /** The few numbers that sum up a result, which a page sets large and side by side. */
  headline?: boolean;
  facts: readonly Fact[];
}

export type Column = Format & {
  /** The field of each row, and the column's name in CSV. */
  key: string;
  /** With none, the column is in the CSV only. */
  heading?: string;
  /** Makes the column an interval, from `key` to this field. CSV has a column for each end. */
  toKey?: string;
  /** What stands between the ends of an interval, "to" by default. */
  joiner?: string;
  /** Leaves the column out of the CSV, as for one that words what others hold exactly. */
  displayOnly?: boolean;
};

/** Raw values by column key. A cell that is a quantity has its own format, as in a table of different metrics. */
export type Row = Readonly<Record<string, Value | (Format & { value: Value })>>;

export interface TableView {
  kind: "table";
  /** Names the table in file names and flags, such as "periods". */
  id: string;
  title: string;
  description?: Phrase;
  columns: readonly Column[];
  rows: readonly Row[];
  /** The most rows that are shown. The table then says how many it leaves out, and its CSV holds them all. */
  limit?: number;
  /** The key of a numeric column: over the limit, the rows with its greatest values are kept, not the first. */
  keepGreatest?: string;
  /** Said in place of a table with no rows. */
  empty?: string;
}

export interface SectionView {
  kind: "section";
  title: string;
  views: readonly View[];
}

/** A part of a result as people see it. Views are plain JSON, and every renderer takes a list of them. */
export type View = NoteView | ListView | FactsView | TableView | FigureView | SectionView;

export interface RenderOptions {
  /** The zone that dates are shown in: a name such as America/Toronto, or an offset. UTC by default. */
  zone?: string | null;
}
