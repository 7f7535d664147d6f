import type { EventTime, RenderOptions, TimePrecision } from "../view";
import { NO_VALUE } from "./numbers";
import { type Offsets, zoneOffsets } from "./zone";

const DAY = 86_400_000;
const MILLISECONDS: Record<TimePrecision, number> = { day: DAY, minute: 60_000, second: 1000, millisecond: 1 };
/** How much of "12:34:56.789" each precision shows. */
const CLOCK_LENGTH: Record<TimePrecision, number> = { day: 0, minute: 5, second: 8, millisecond: 12 };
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
  const offsets = zoneOffsets(zoneName(options));
  const instants = times.flatMap((time) => (typeof time === "string" ? Date.parse(time) : [])).filter(Number.isFinite);
  const needed = neededPrecision([...new Set(instants)], offsets);
  const digits = neededDigits([...new Set(times.filter((time) => typeof time === "number"))]);
  return (time, precision = needed) => {
    if (time === null || time === undefined) return NO_VALUE;
    return typeof time === "number" ? plainTime(time, digits) : wallTime(time, precision, offsets);
  };
}

function neededPrecision(instants: number[], offsets: Offsets): TimePrecision {
  if (instants.every((instant) => (instant + offsets(instant)) % DAY === 0)) return "day";
  const tellsApart = (precision: TimePrecision): boolean =>
    new Set(instants.map((instant) => Math.floor(instant / MILLISECONDS[precision]))).size === instants.length;
  return (["minute", "second"] as const).find(tellsApart) ?? "millisecond";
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

function wallTime(time: string, precision: TimePrecision, offsets: Offsets): string {
  const instant = Date.parse(time);
  if (Number.isNaN(instant)) return time;
  const offset = offsets(instant);
  const wall = new Date(instant + offset);
  if (Number.isNaN(wall.getTime())) return time;
  const [date, clock] = wall.toISOString().split("T");
  if (precision === "day") return date;
  const text = `${date} ${clock.slice(0, CLOCK_LENGTH[precision])}`;
  return isRepeated(instant, offsets) ? `${text} ${offsetName(offset)}` : text;
}

/** Whether the clocks, being put back, show this instant's wall time twice. */
function isRepeated(instant: number, offsets: Offsets): boolean {
  const own = offsets(instant);
  const nearby = [instant - DAY, instant + DAY].filter((other) => Math.abs(other) < 8.64e15).map(offsets);
  return nearby.some((other) => other !== own && offsets(instant + own - other) === other);
}

function offsetName(offset: number): string {
  return `${offset < 0 ? "−" : "+"}${new Date(Math.abs(offset)).toISOString().slice(11, 16)}`;
}
