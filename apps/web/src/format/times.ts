import { type TimePrecision, timeFormatter } from "@aftershock/report";
import { formatNumber, NO_VALUE } from "./numbers";

/** An event's time as the API gives it: a number for numeric data, an ISO 8601 string for dates. */
export type EventTime = number | string;

const SECONDS: Record<string, number> = {
  millisecond: 0.001,
  second: 1,
  minute: 60,
  hour: 3600,
  day: 86_400,
  week: 604_800,
  year: 31_557_600,
};

const SPANS = [
  ["years", 2 * SECONDS.year, SECONDS.year],
  ["days", 2 * SECONDS.day, SECONDS.day],
  ["h", 2 * SECONDS.hour, SECONDS.hour],
  ["min", 2 * SECONDS.minute, SECONDS.minute],
  ["s", 1, 1],
] as const;

/** What durations and rates are counted in: a unit of the calendar, or nothing where times are plain numbers. */
export type Unit = string | null | undefined;

/** The unit's name for an axis or a sentence: "events per day", "events per time unit". */
export function unitName(unit: Unit): string {
  return unit?.toLowerCase() ?? "time unit";
}

/** A time as Plot wants it on an axis. */
export function toAxis(time: EventTime): number | Date {
  return typeof time === "string" ? new Date(time) : time;
}

/** The inverse of `toAxis`. */
export function fromAxis(value: number | Date): EventTime {
  return value instanceof Date ? value.toISOString() : value;
}

/** The label of an axis that holds such a time. */
export function timeLabel(time: EventTime | null | undefined, zone = "UTC"): string {
  return typeof time === "string" ? `Date (${zone})` : "Time";
}

/** The time that lies `wait` units after another. */
export function addWait(time: EventTime, wait: number, unit: Unit): EventTime {
  if (typeof time === "number") return time + wait;
  const later = Date.parse(time) + wait * SECONDS[unitName(unit)] * 1000;
  return new Date(Math.max(-8.64e15, Math.min(later, 8.64e15))).toISOString();
}

/** How many units lie between two times. */
export function waitBetween(from: EventTime, to: EventTime, unit: Unit): number {
  if (typeof from === "number") return Number(to) - from;
  return (+toAxis(to) - Date.parse(from)) / 1000 / SECONDS[unitName(unit)];
}

/** An event's time. A date is given in `zone`, which pages get from `useZone`. */
export function formatEventTime(
  time: EventTime | null | undefined,
  precision: TimePrecision = "minute",
  zone = "UTC",
): string {
  return timeFormatter([time], { zone })(time, precision);
}

/** A length of time in the unit that reads best: "42 s", "3.5 days". */
export function formatSeconds(seconds: number | null | undefined): string {
  if (typeof seconds !== "number" || !Number.isFinite(seconds)) return NO_VALUE;
  if (seconds === 0) return "0 s";
  const [name, , size] = SPANS.find(([, from]) => seconds >= from) ?? ["ms", 0, 0.001];
  return `${formatNumber(seconds / size, 2)} ${name}`;
}

/** A wait in the data's units: in calendar terms for dates, as a plain number otherwise. */
export function formatWait(wait: number | null | undefined, unit: Unit): string {
  if (!unit || typeof wait !== "number") return formatNumber(wait);
  return formatSeconds(wait * SECONDS[unitName(unit)]);
}

/** How far a moment lies from now: "5 minutes ago", "in 2 days". */
export function formatRelative(moment: string, now: number = Date.now()): string {
  const seconds = (Date.parse(moment) - now) / 1000;
  const unit = (["year", "week", "day", "hour", "minute"] as const).find((name) => Math.abs(seconds) >= SECONDS[name]);
  if (!unit) return seconds > 5 ? "in under a minute" : "just now";
  return new Intl.RelativeTimeFormat("en").format(Math.round(seconds / SECONDS[unit]), unit);
}

/** An event's time with every digit that it has, and at least its minutes. */
export function formatExactTime(time: EventTime, zone: string): string {
  if (typeof time === "number") return String(time);
  const instant = Date.parse(time);
  return formatEventTime(time, instant % 1000 ? "millisecond" : instant % 60_000 ? "second" : "minute", zone);
}
