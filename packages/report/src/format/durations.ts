import type { EventTime, Unit } from "../view";
import { formatNumber, NO_VALUE } from "./numbers";

export const UNIT_SECONDS: Record<string, number> = {
  millisecond: 0.001,
  second: 1,
  minute: 60,
  hour: 3600,
  day: 86_400,
  week: 604_800,
  year: 31_557_600,
};

/** Each unit's name, the least length that is shown in it, and its size, in seconds. */
const SPANS = [
  ["years", 2 * UNIT_SECONDS.year, UNIT_SECONDS.year],
  ["days", 2 * UNIT_SECONDS.day, UNIT_SECONDS.day],
  ["h", 2 * UNIT_SECONDS.hour, UNIT_SECONDS.hour],
  ["min", 2 * UNIT_SECONDS.minute, UNIT_SECONDS.minute],
  ["s", 1, 1],
] as const;

/** The unit's name for an axis or a sentence: "events per day", "events per time unit". */
export function unitName(unit: Unit): string {
  return unit?.toLowerCase() ?? "time unit";
}

/** A length of time in the unit that reads best: "42 s", "3.5 days". */
export function formatSeconds(seconds: number | null | undefined): string {
  if (typeof seconds !== "number" || !Number.isFinite(seconds)) return NO_VALUE;
  if (seconds === 0) return "0 s";
  const [name, , size] = SPANS.find(([, from]) => Math.abs(seconds) >= from) ?? ["ms", 0, 0.001];
  return `${formatNumber(seconds / size, 2)} ${name}`;
}

/** A wait in the data's units: in calendar terms for dates, as a plain number otherwise. */
export function formatWait(wait: number | null | undefined, unit: Unit): string {
  if (!unit || typeof wait !== "number") return formatNumber(wait);
  return formatSeconds(wait * UNIT_SECONDS[unitName(unit)]);
}

/** The time that lies `wait` units after another. */
export function addWait(time: EventTime, wait: number, unit: Unit): EventTime {
  if (typeof time === "number") return time + wait;
  const later = Date.parse(time) + wait * UNIT_SECONDS[unitName(unit)] * 1000;
  return new Date(Math.max(-8.64e15, Math.min(later, 8.64e15))).toISOString();
}
