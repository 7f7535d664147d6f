import {
  type EventTime,
  type TimePrecision,
  timeFormatter,
  UNIT_SECONDS,
  type Unit,
  unitName,
} from "@aftershock/report";

/** A time as Plot wants it on an axis. */
export function toAxis(time: EventTime): number | Date {
  return typeof time === "string" ? new Date(time) : time;
}

/** The inverse of `toAxis`. */
export function fromAxis(value: number | Date): EventTime {
  return value instanceof Date ? value.toISOString() : value;
}

/** The label of an axis that holds such a time. */
export function timeLabel(time: EventTime | null | undefined, zone: string): string {
  return typeof time === "string" ? `Date (${zone})` : "Time";
}

/** How many units lie between two times. */
export function waitBetween(from: EventTime, to: EventTime, unit: Unit): number {
  if (typeof from === "number") return Number(to) - from;
  return (+toAxis(to) - Date.parse(from)) / 1000 / UNIT_SECONDS[unitName(unit)];
}

/** An event's time. A date is given in `zone`, which pages get from `useZone`. */
export function formatEventTime(time: EventTime | null | undefined, precision: TimePrecision, zone: string): string {
  return timeFormatter([time], { zone })(time, precision);
}

/** How far a moment lies from now: "5 minutes ago", "in 2 days". */
export function formatRelative(moment: string, now: number = Date.now()): string {
  const seconds = (Date.parse(moment) - now) / 1000;
  const unit = (["year", "week", "day", "hour", "minute"] as const).find(
    (name) => Math.abs(seconds) >= UNIT_SECONDS[name],
  );
  if (!unit) return seconds > 5 ? "in under a minute" : "just now";
  return new Intl.RelativeTimeFormat("en").format(Math.round(seconds / UNIT_SECONDS[unit]), unit);
}

/** An event's time with every digit that it has, and at least its minutes. */
export function formatExactTime(time: EventTime, zone: string): string {
  if (typeof time === "number") return String(time);
  const instant = Date.parse(time);
  return formatEventTime(time, instant % 1000 ? "millisecond" : instant % 60_000 ? "second" : "minute", zone);
}
