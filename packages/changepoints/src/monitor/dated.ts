import { type Clock, formatTime } from "@aftershock/events";
import type { Monitoring } from "./monitor";

const TIME_KEYS = ["time", "since", "until", "from", "to"] as const;

export type WithShownTimes<Value> = Value extends object
  ? { [Key in keyof Value]: Key extends (typeof TIME_KEYS)[number] ? number | string : WithShownTimes<Value[Key]> }
  : Value;

/** Any part of a result as JSON shows it: times on a clock of dates become ISO 8601 strings. */
export function withShownTimes<Value extends object>(value: Value, clock: Clock): WithShownTimes<Value> {
  const shown = (key: string, time: number): unknown =>
    TIME_KEYS.some((name) => name === key) ? formatTime(time, clock) : time;
  return JSON.parse(JSON.stringify(value, shown));
}

export type DatedMonitoring = WithShownTimes<Monitoring> & { clock: Clock };

/** The result of `monitor` as JSON shows it. */
export function datedMonitoring(result: Monitoring, clock: Clock): DatedMonitoring {
  return { clock, ...withShownTimes(result, clock) };
}
