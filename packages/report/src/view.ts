import type { FigureView } from "./figure-view";
import type { Format, Phrase, Value } from "./quantity";

export type * from "./quantity";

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
