import type { EventLog } from "./event-log";
import type { ColumnRole, ReadOptions } from "./read-options";

/**
 * The split that came with the data, as the sizes of consecutive parts: of the log's sequences, or of the events of
 * its one stream. A part that was not given has size 0.
 */
export interface Partition {
  by: "sequence" | "time";
  train: number;
  validation: number;
  test: number;
}

export type PartName = "train" | "validation" | "test";
export const PART_NAMES: readonly PartName[] = ["train", "validation", "test"];

/** The part that a word such as "dev" or "training" names. */
export function partNamed(word: string): PartName | undefined {
  if (/^train(?:ing)?$/i.test(word)) return "train";
  if (/^(?:dev|val|valid|validation)$/i.test(word)) return "validation";
  return /^test(?:ing)?$/i.test(word) ? "test" : undefined;
}

/** What the ids of a part's sequences begin with, since the parts often use the same ids. */
export function partPrefix(part: PartName): string {
  return `${part === "validation" ? "dev" : part}/`;
}

/** A sequence's id as it is when its file is read alone. */
export function withoutPart(id: string): string {
  return id.replace(/^(?:train|dev|test)\//, "");
}

/** All the events of a file or a folder, with the folder's own split. */
export interface EventData {
  log: EventLog;
  partition?: Partition;
}

/** What shaping took from the whole file, and needs again for events that are appended. */
export interface Shaping {
  /** Of `clusterMarks`, in the order of the marks. Those of degrees lie on the unit sphere. */
  centres?: number[][];
  /** The id of the only sequence that `cut` divided, which the ids of its windows leave out. */
  stream?: string;
}

/** Another way in which a file might be read. */
export interface Alternative {
  /** Such as `Time from "Opened"`. */
  label: string;
  /** To be added to the options that were given. */
  options: ReadOptions;
}

/** What a reader chose and what it noticed, as JSON. */
export interface ReadReport {
  /** Such as "CSV", "GeoJSON" or "EasyTPP pickle". */
  format: string;
  /** The names of all the file's columns. */
  header: string[];
  /** The column that was used for each role. */
  columns: Partial<Record<ColumnRole, string>>;
  /** The other choices, given or detected, under the names of the options that change them. */
  settings: ReadOptions;
  /**
   * Options that leave no choice open, with "none" for each role that has no column. Another piece of the same file is
   * read the same way with them. The observation window and unobserved spans belong to one piece, and are not among them.
   */
  options: ReadOptions;
  /** The columns that hold something and were given no role. */
  unused: string[];
  alternatives: Alternative[];
  /** Rows read, and those of them left out as unreadable, by `where`, and by the observation window. */
  rows: { read: number; bad: number; filtered: number; outsideWindow: number };
  /** Events at the same time as the one before them in their sequence. */
  ties: number;
  /** The step to which times were rounded, in the data's units; null where there is none to be seen. */
  resolution: number | null;
  shaping?: Shaping;
  warnings: string[];
}

export interface LoadedData extends EventData {
  report: ReadReport;
}

/** A file on disk or in memory. `name` is what messages call it; the format is found from the content. */
export type DataSource = { path: string; name?: string } | { bytes: Uint8Array; name: string };

export interface ReadProgress {
  /** Of the file as stored. */
  bytes: number;
  totalBytes: number;
  rows: number;
}

export interface ReadControl {
  /** Accept an observation window that holds no event: to a fitted model, that is a history like any other. */
  mayBeQuiet?: boolean;
  /** An aborted read rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Called, and awaited, after every few thousand rows. */
  onProgress?(progress: ReadProgress): void | Promise<void>;
}
