import type { Clock, ObservationWindow, Space } from "../event-log";
import type { ReadOptions } from "../read-options";

/** Every format is brought down to rows of these. Dates become ISO text, and null is an empty cell. */
export type Cell = string | number | null | undefined;
export type Row = Cell[];

export interface RowBatch {
  /** A string in place of a row says why that row could not be split into cells. */
  rows: (Row | string)[];
  /** Where each row begins in the file, from 1. */
  lines: number[];
}

/** What a file says about its events apart from its rows. It is complete once all rows have been read. */
export interface Declarations {
  marks?: string[];
  clock?: Clock;
  space?: Space;
  /** In order, empty ones included. */
  sequences?: Map<string, ObservationWindow | undefined>;
}

/** What a reader chose and noticed on its way, for the report. */
export class Findings {
  readonly settings: ReadOptions = {};
  private readonly byTopic = new Map<string, string>();

  /** A later warning on the same `topic` replaces the earlier one, since a file may be read more than once. */
  warn(message: string, topic = message): void {
    this.byTopic.set(topic, message);
  }

  get warnings(): string[] {
    return [...this.byTopic.values()];
  }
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
}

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
