import { quoted } from "@aftershock/base";
import type { Alternative } from "../event-data";
import type { Clock, ObservationWindow, Space } from "../event-log";
import { type ColumnRole, flagOf, type ReadOptions } from "../read-options";

/** Every format is brought down to rows of these. Dates become ISO text, and null is an empty cell. */
export type Cell = string | number | null | undefined;
export type Row = Cell[];

export interface RowBatch {
  /** A string in place of a row says why that row could not be split into cells. */
  rows: (Row | string)[];
  /** Where each row begins in the file, from 1. */
  lines: number[];
  /** In a table of several files or sheets, the name of the one that these rows are in. */
  origin?: string;
}

/** What a file says about its events apart from its rows. It is complete once all rows have been read. */
export interface Declarations {
  marks?: string[];
  clock?: Clock;
  space?: Space;
  /** In order, empty ones included. */
  sequences?: Map<string, ObservationWindow | undefined>;
  /** Whether the sequences have no ids of their own, only their numbers in this file. */
  isNumbered?: boolean;
}

/** What a reader chose and noticed on its way, for the report. */
export class Findings {
  readonly settings: ReadOptions = {};
  /** The column for each role, or "none", as options name it. */
  readonly roles: Partial<Record<ColumnRole, string>> = {};
  unused: string[] = [];
  readonly alternatives: Alternative[] = [];
  private readonly byTopic = new Map<string, string>();
  private members: { label: string; findings: Findings }[] = [];

  /** A later warning on the same `topic` replaces the earlier one, since a file may be read more than once. */
  warn(message: string, topic = message): void {
    this.byTopic.set(topic, message);
  }

  /** Notes another way to read the file, and gives the flags for it, to go into a message. */
  offer(label: string, options: ReadOptions): string {
    if (!this.alternatives.some((known) => known.label === label)) this.alternatives.push({ label, options });
    const spelled = (value: unknown): string => (/^[\w+-]+$/.test(String(value)) ? String(value) : quoted(value));
    return Object.entries(options)
      .map(([name, value]) => `${flagOf(name)} ${spelled(value)}`)
      .join(" ");
  }

  /** Takes in the findings of the files that make up one table: their warnings, and the settings that they share. */
  include(members: { label: string; findings: Findings }[]): void {
    this.members = members;
    for (const { label, options } of members[0].findings.alternatives) this.offer(label, options);
    const shared = Object.entries(members[0].findings.settings).filter(([name, value]) =>
      members.every(({ findings }) => findings.settings[name as keyof ReadOptions] === value),
    );
    Object.assign(this.settings, Object.fromEntries(shared));
    for (const { label, options } of members[0].findings.alternatives) this.offer(label, options);
  }

  get warnings(): string[] {
    const files = this.members.map(({ label, findings }) => ({ name: label, warnings: findings.warnings }));
    return [...this.byTopic.values(), ...fileWarnings(files)];
  }
}

const MOST_FILE_WARNINGS = 30;

/** The warnings of several files. One that not every file gave is led by the names of those that did. */
export function fileWarnings(files: { name: string; warnings: string[] }[]): string[] {
  const givers = new Map<string, string[]>();
  for (const { name, warnings } of files) {
    for (const warning of warnings) givers.set(warning, [...(givers.get(warning) ?? []), name]);
  }
  const all = [...givers].map(([warning, names]) => {
    const shown = names.length > 4 ? [...names.slice(0, 3), `${names.length - 3} more`] : names;
    return names.length === files.length ? warning : `${shown.join(", ")}: ${warning}`;
  });
  if (all.length <= MOST_FILE_WARNINGS) return all;
  return [...all.slice(0, MOST_FILE_WARNINGS), `The files gave ${all.length - MOST_FILE_WARNINGS} more warnings.`];
}

export interface Table {
  /** The file's name, for messages. */
  name: string;
  format: string;
  /** What `lines` counts. */
  unit: "line" | "row" | "record";
  header: string[];
  /** False where the names are made up: "column 1", "column 2". */
  hasHeader: boolean;
  /** The rows under the header, from the start on every call. */
  batches(): AsyncIterable<RowBatch>;
  /** Whether the rows were typed or laid out by a person, so that comments and footers may lie among them. */
  freeForm?: boolean;
  /** What the format itself settles, as options. The user's own options come first. */
  defaults?: ReadOptions;
  declared?: Declarations;
  /** For formats that are not read front to back, where bytes say nothing of progress. */
  totalRows?: number;
  /** For a table of several files or sheets, how far the latest reading has come, from 0 to 1. */
  shareRead?(): number;
  /** Lets go of what is kept only to make reading from the start again quick. */
  release?(): void;
}

/** Rows in which the table has yet to be found. */
export type TableFile = Pick<Table, "name" | "format" | "unit" | "batches">;

export const BATCH_ROWS = 4096;

/** The first `count` rows that could be split into cells, and their lines. */
export async function firstRows(
  batches: AsyncIterable<RowBatch>,
  count: number,
): Promise<{ rows: Row[]; lines: number[] }> {
  const head = { rows: [] as Row[], lines: [] as number[] };
  let seen = 0;
  for await (const { rows, lines } of batches) {
    for (const [index, row] of rows.entries()) {
      if (typeof row !== "string") {
        head.rows.push(row);
        head.lines.push(lines[index]);
      }
      if (++seen === count) return head;
    }
  }
  return head;
}

/** A cell as text, without the padding, invisible characters and guards that spreadsheets and people add. */
export function cellText(cell: Cell): string {
  if (typeof cell !== "string") return cell === null || cell === undefined ? "" : String(cell);
  const first = cell.charCodeAt(0);
  const last = cell.charCodeAt(cell.length - 1);
  if (first > 39 && first < 127 && first !== 61 && last > 32 && last < 127) return cell;
  const text = cell.replace(/[\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]/g, "").trim();
  if (/^'+[=+\-@]/.test(text)) return text.slice(1);
  return /^="[^"]*"$/.test(text) ? text.slice(2, -1) : text;
}

/** A cell of a format that no spreadsheet writes, where a leading apostrophe or equals sign is part of the text. */
export function plainText(cell: Cell): string {
  return String(cell ?? "").trim();
}

export function isBlank(cell: Cell): boolean {
  return cellText(cell) === "";
}

/** Whether a row begins like a comment. Spreadsheet errors such as #N/A do not. */
export function startsComment([first]: Row): boolean {
  return typeof first === "string" && /^\s*(?:#(?!N\/A|[A-Z/0]+[!?]|##+$)|\/\/|%|-- |;)/.test(first);
}
