import { type Clock, formatTime } from "@aftershock/events";
import type { ChangePointResult } from "./results";

const TIME_KEYS = ["time", "start", "end"] as const;

type Dated<Value> = Value extends object
  ? { [Key in keyof Value]: Key extends (typeof TIME_KEYS)[number] ? number | string : Dated<Value[Key]> }
  : Value;

export type DatedChangePoints = Dated<ChangePointResult> & { clock: Clock };

/** A result as JSON shows it: times on a clock of dates become ISO 8601 strings. */
export function datedChangePoints(result: ChangePointResult, clock: Clock): DatedChangePoints {
  const dated = (key: string, value: number): unknown =>
    TIME_KEYS.some((name) => name === key) ? formatTime(value, clock) : value;
  return { clock, ...JSON.parse(JSON.stringify(result, dated)) };
}
