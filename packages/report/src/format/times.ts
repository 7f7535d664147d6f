import { wallTime } from "@aftershock/events/local-time";
import type { EventTime, RenderOptions, TimePrecision } from "../view";
import { NO_VALUE } from "./numbers";

const DAY = 86_400_000;
const MILLISECONDS: Record<TimePrecision, number> = { day: DAY, minute: 60_000, second: 1000, millisecond: 1 };
/** How much of "12:34:56.789" each precision shows. */
const CLOCK_LENGTH: Record<TimePrecision, number> = { day: 0, minute: 5, second: 8, millisecond: 12 };
/** Times are not cut to a step of which their whole span has fewer. */
const LEAST_STEPS = 30;
const LEAST_DIGITS = 6;

export type TimeFormatter = (time: EventTime | null | undefined, precision?: TimePrecision) => string;

export function zoneName({ zone }: RenderOptions): string {
  return zone || "UTC";
}

/**
 * Words the times that are shown together: in the zone, and just finely enough that different ones read differently.
 * Dates lose their clock time only if all are at midnight.
 */
export function timeFormatter(times: readonly (EventTime | null | undefined)[], options: RenderOptions): TimeFormatter {
  const zone = zoneName(options);
  const instants = times.flatMap((time) => (typeof time === "string" ? Date.parse(time) : [])).filter(isOnCalendar);
  const needed = neededPrecision([...new Set(instants)], zone);
  const digits = neededDigits([...new Set(times.filter((time) => typeof time === "number"))]);
  return (time, precision = needed) => {
    if (time === null || time === undefined) return NO_VALUE;
    return typeof time === "number" ? plainTime(time, digits) : datedTime(time, precision, zone);
  };
}

function neededPrecision(instants: number[], zone: string): TimePrecision {
  if (instants.every((instant) => wallTime(instant, zone) % DAY === 0)) return "day";
  const span = instants.reduce((a, b) => Math.max(a, b)) - instants.reduce((a, b) => Math.min(a, b));
  const suffices = (precision: TimePrecision): boolean => {
    const step = MILLISECONDS[precision];
    if (instants.length === 1 || instants.every((instant) => instant % step === 0)) return true;
    const tellsApart = new Set(instants.map((instant) => Math.floor(instant / step))).size === instants.length;
    return tellsApart && span >= LEAST_STEPS * step;
  };
  return (["minute", "second"] as const).find(suffices) ?? "millisecond";
}

function neededDigits(times: number[]): number {
  // Times that differ only by rounding error count as one.
  const distinctAt = (digits: number): number => new Set(times.map((time) => plainTime(time, digits))).size;
  const distinct = distinctAt(15);
  let digits = LEAST_DIGITS;
  while (digits < 15 && distinctAt(digits) < distinct) digits++;
  return digits;
}

/** With no separators, since the number may be a year. Whole parts are never rounded away. */
function plainTime(time: number, digits: number): string {
  if (!Number.isFinite(time)) return NO_VALUE;
  const rounded = Math.abs(time) >= 10 ** digits ? Math.round(time) : Number(time.toPrecision(digits));
  return String(rounded).replace("-", "−");
}

/** Whether the instant, and the days around it, are dates that JavaScript has. */
function isOnCalendar(instant: number): boolean {
  return Math.abs(instant) < 8.6e15;
}

function datedTime(time: string, precision: TimePrecision, zone: string): string {
  const instant = Date.parse(time);
  if (!isOnCalendar(instant)) return time;
  const [date, clock] = new Date(wallTime(instant, zone)).toISOString().split("T");
  if (precision === "day") return date;
  const text = `${date} ${clock.slice(0, CLOCK_LENGTH[precision])}`;
  return isRepeated(instant, zone) ? `${text} ${offsetName(offsetAt(instant, zone))}` : text;
}

function offsetAt(instant: number, zone: string): number {
  return wallTime(instant, zone) - instant;
}

/** Whether the clocks, being put back, show this instant's wall time twice. */
function isRepeated(instant: number, zone: string): boolean {
  const own = offsetAt(instant, zone);
  const nearby = [offsetAt(instant - DAY, zone), offsetAt(instant + DAY, zone)];
  return nearby.some((other) => other !== own && offsetAt(instant + own - other, zone) === other);
}

function offsetName(offset: number): string {
  return `${offset < 0 ? "−" : "+"}${new Date(Math.abs(offset)).toISOString().slice(11, 16)}`;
}
