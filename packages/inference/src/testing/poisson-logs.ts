import { Random } from "@aftershock/base";
import type { Clock, EventLog, EventSequence } from "@aftershock/events";

export const NEW_YORK: Clock = { kind: "date", unit: "day", zone: "America/New_York" };

/** A time on a clock of days. */
export const dayOf = (date: string): number => Date.parse(date) / 86_400_000;

export function poissonTimes(rate: number, from: number, to: number, seed = 1): number[] {
  const random = new Random(seed);
  const times: number[] = [];
  for (let time = from + random.exponential() / rate; time < to; time += random.exponential() / rate) times.push(time);
  return times;
}

/** One sequence for each list of times, with the marks that `markOf` gives. */
export function logOfTimes(
  streams: number[][],
  clock: Clock = { kind: "number" },
  marks = ["event"],
  markOf: (time: number, event: number) => number = () => 0,
): EventLog {
  const sequenceOf = (times: number[], index: number): EventSequence => ({
    id: String(index),
    times: Float64Array.from(times),
    marks: Int32Array.from(times, markOf),
  });
  return { sequences: streams.map(sequenceOf), marks, clock };
}
