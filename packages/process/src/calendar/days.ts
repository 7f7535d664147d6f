import { type Clock, LocalCalendar, UNIT_MILLISECONDS } from "@aftershock/events";

/** Cuts time into numbered days: the local days of a clock of dates, or the cycles of a period in plain numbers. */
export interface Days {
  /** A usual day's length on the clock. */
  readonly length: number;
  /** Whether days have dates, and so months, years and holidays. */
  readonly dated: boolean;
  /** The day's number, plus the share of a day that local clocks show. It steps back when the clocks do. */
  positionAt(time: number): number;
  timeAt(position: number): number;
}

const DAY = UNIT_MILLISECONDS.day;

export function localDays(clock: Extract<Clock, { kind: "date" }>): Days {
  const calendar = new LocalCalendar(clock);
  return {
    length: DAY / UNIT_MILLISECONDS[clock.unit],
    dated: true,
    positionAt: (time) => calendar.wallAt(time) / DAY,
    timeAt: (position) => calendar.timeAt(Math.round(position * DAY)),
  };
}

export function periodicDays(period: number): Days {
  return {
    length: period,
    dated: false,
    positionAt: (time) => time / period + 1e-9,
    timeAt: (position) => position * period,
  };
}

/** Monday is 0. Day 0, 1970-01-01, was a Thursday. */
export function weekdayOf(day: number): number {
  return (((day + 3) % 7) + 7) % 7;
}

export const YEAR_DAYS = 366;
const MONTH_STARTS = [0, 31, 60, 91, 121, 152, 182, 213, 244, 274, 305, 335];

export interface DayDate {
  year: number;
  /** From 0, counted as in a leap year, so that a date has the same number in every year. */
  yearDay: number;
  /** From 0. */
  monthDay: number;
}

const dates = new Map<number, DayDate>();

export function dateOf(day: number): DayDate {
  const known = dates.get(day);
  if (known) return known;
  const date = new Date(day * DAY);
  const monthDay = date.getUTCDate() - 1;
  const found = { year: date.getUTCFullYear(), yearDay: MONTH_STARTS[date.getUTCMonth()] + monthDay, monthDay };
  if (dates.size < 100_000) dates.set(day, found);
  return found;
}
