import type { ReadOptions } from "../../read-options";
import type { Sample } from "../sample";

/** Where an event's time is found. */
export interface TimeColumns {
  /** One column of times or dates, or a year followed by the other parts of a date. */
  main: number[];
  /** What adds the time of day: nothing, one column, or the hour, the minute and perhaps the second. */
  clock: number[];
  /** Whether `main` holds the time since the event before. */
  isGap?: boolean;
  /** The year of the first row, where `main` holds only months and days. */
  year?: number;
}

export function allColumns({ main, clock }: TimeColumns): number[] {
  return [...main, ...clock];
}

/** The columns under the roles that name them. */
export function timeRoles(columns: TimeColumns): { time?: number[]; date?: number[]; gap?: number[] } {
  const { main, clock, isGap } = columns;
  if (isGap) return { gap: main };
  return main.length === 1 && clock.length > 0 ? { date: main, time: clock } : { time: allColumns(columns) };
}

/** The options that choose these columns. */
export function timeOptions(sample: Sample, columns: TimeColumns): ReadOptions {
  const roles = Object.entries(timeRoles(columns));
  return Object.fromEntries(roles.map(([role, indices]) => [role, sample.references(indices)]));
}
