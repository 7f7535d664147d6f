import { InputError } from "@aftershock/base";
import type { Clock, TimeUnit } from "../event-log";

export const DAY = 86_400_000;

/** Milliseconds in each unit. A year is the Julian one of 365.25 days. */
export const UNIT_MILLISECONDS: Record<TimeUnit, number> = {
  millisecond: 1,
  second: 1000,
  minute: 60_000,
  hour: 3_600_000,
  day: DAY,
  week: 7 * DAY,
  year: 365.25 * DAY,
};

/** The farthest that a JavaScript date can lie from 1970, in milliseconds. */
const LAST_DATE = 8.64e15;

/** A time as JSON shows it: a number, or an ISO 8601 UTC string, with microseconds only where there are some. */
export function formatTime(time: number, clock: Clock): number | string {
  if (clock.kind === "number") return time;
  const unit = UNIT_MILLISECONDS[clock.unit];
  const exact = time * unit;
  if (!(Math.abs(exact) <= LAST_DATE)) return String(time);
  if (Math.round(exact) / unit === time) return new Date(Math.round(exact)).toISOString();
  const rounded = Math.round((exact - Math.floor(exact)) * 1000);
  const text = new Date(Math.floor(exact) + (rounded === 1000 ? 1 : 0)).toISOString();
  return rounded % 1000 === 0 ? text : `${text.slice(0, -1)}${String(rounded).padStart(3, "0")}Z`;
}

/** Whether equal numbers on two clocks are the same time. Zones and holidays make no difference to that. */
export function countsAlike(left: Clock, right: Clock): boolean {
  return left.kind === "date" && right.kind === "date" ? left.unit === right.unit : left.kind === right.kind;
}

/** `clock`, with the zone and the holidays of `other` where it has none of its own. */
export function withCalendarOf(clock: Clock, other: Clock | undefined): Clock {
  if (clock.kind !== "date" || other?.kind !== "date") return clock;
  const zone = clock.zone ?? other.zone;
  const holidays = clock.holidays ?? other.holidays;
  return { ...clock, ...(zone && { zone }), ...(holidays && { holidays }) };
}

/** A length of time for people: "0.25", or for dates the largest unit that fits, such as "6 hours". */
export function formatDuration(length: number, clock: Clock): string {
  const rounded = (value: number): number => Number(value.toPrecision(3));
  if (clock.kind === "number") return String(rounded(length));
  const milliseconds = length * UNIT_MILLISECONDS[clock.unit];
  const units = ["year", "day", "hour", "minute", "second"] as const;
  const unit = units.find((name) => rounded(milliseconds / UNIT_MILLISECONDS[name]) >= 1) ?? "millisecond";
  const count = rounded(milliseconds / UNIT_MILLISECONDS[unit]);
  return `${count} ${unit}${count === 1 ? "" : "s"}`;
}

const UNIT_SPELLINGS: [RegExp, TimeUnit][] = [
  [/^(ms|milliseconds?)$/, "millisecond"],
  [/^(s|secs?|seconds?)$/, "second"],
  [/^(m|mins?|minutes?)$/, "minute"],
  [/^(h|hrs?|hours?)$/, "hour"],
  [/^(d|days?)$/, "day"],
  [/^(w|weeks?)$/, "week"],
  [/^(y|yrs?|years?)$/, "year"],
];

/** The unit that a word such as "hours" or "h" names. */
export function findTimeUnit(word: string): TimeUnit | undefined {
  return UNIT_SPELLINGS.find(([spelling]) => spelling.test(word.toLowerCase()))?.[1];
}

/** A positive length of time in the clock's units, from a number of them or, for dates, from "36h" or "2 weeks". */
export function parseDuration(value: number | string, clock: Clock, what = "The length"): number {
  const [, count, word] = /^([\d.]+(?:e[+-]?\d+)?)\s*([a-z]*)$/i.exec(String(value).trim()) ?? [];
  const unit = word && clock.kind === "date" ? findTimeUnit(word) : undefined;
  const scale = unit && clock.kind === "date" ? UNIT_MILLISECONDS[unit] / UNIT_MILLISECONDS[clock.unit] : 1;
  const length = Number(count) * scale;
  if (length > 0 && Number.isFinite(length) && (!word || unit)) return length;
  const expected = clock.kind === "date" ? `a number of ${clock.unit}s, or a length such as "36h"` : "a number";
  throw new InputError(`${what} is "${value}", but must be above zero and be ${expected}.`);
}
