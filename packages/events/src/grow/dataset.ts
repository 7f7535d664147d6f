import type { ReadReport } from "../event-data";
import type { EventLog } from "../event-log";
import type { ReadOptions } from "../read-options";

/** Events together with how their first file was read: what `readData` returns, and the options that it was given. */
export interface GrowingData {
  log: EventLog;
  options?: ReadOptions;
  /** Absent where the events came from no file. */
  report?: Pick<ReadReport, "header" | "columns" | "settings" | "shaping">;
  /** Where `log` is only an excerpt of the dataset, the extent of the whole. */
  extent?: Extent;
}

/** The times of a dataset's first and last events, and how many it has. */
export interface Extent {
  start: number;
  end: number;
  events: number;
}

/** A dataset's events after a change, and what the change did. */
export interface ChangedEvents {
  log: EventLog;
  added: number;
  skipped: number;
  revised: number;
  removed: number;
  warnings: string[];
}

/**
 * The zone that appended times with no offset are read in: the one that such times in the first file were, so that its
 * rows stay known when the calendar is changed. If it had none, the calendar's.
 */
export function readingZone({ log: { clock }, options, report }: GrowingData): string | undefined {
  if (clock.kind !== "date") return undefined;
  return report?.settings.timezone ?? clock.zone ?? options?.timezone;
}
