import { Random } from "@aftershock/base";
import type { EventLog, EventSequence } from "@aftershock/events";

/** A process of cases whose truth is known: what follows an event with some mark, or undefined if the case ends there. */
export interface CaseProcess {
  marks: string[];
  next(mark: number, random: Random): { wait: number; mark: number } | undefined;
}

/** No mark tells of the end, which follows each event with a chance of a quarter. Gaps have a mean of 2. */
export const FADING: CaseProcess = {
  marks: ["event"],
  next: (_, random) => (random.uniform() < 0.25 ? undefined : { wait: 2 * random.exponential(), mark: 0 }),
};

/** A ticket is taken up after a mean of 1, and then worked on with log-normal gaps, of which each closes 40%. */
export const TICKETS: CaseProcess = {
  marks: ["opened", "worked", "closed"],
  next(mark, random) {
    if (mark === 0) return { wait: random.exponential(), mark: 1 };
    if (mark === 2) return undefined;
    return { wait: 2 * Math.exp(0.8 * random.normal() - 0.32), mark: random.uniform() < 0.4 ? 2 : 1 };
  },
};

export interface CaseLayout {
  cases: number;
  /** Cases begin at random over this long on one clock. By default each begins at 0. */
  arrivals?: number;
  /** When the observation of a case stops. */
  until?(random: Random): number;
  hasWindows?: boolean;
  seed?: number;
}

export function caseLog(process: CaseProcess, layout: CaseLayout): EventLog {
  const { cases, arrivals = 0, until = () => Infinity, hasWindows, seed = 0 } = layout;
  const random = new Random(seed);
  const sequences = Array.from({ length: cases }, (_, index): EventSequence => {
    const times = [arrivals * random.uniform()];
    const marks = [0];
    const end = until(random);
    for (let next = process.next(0, random); next; next = process.next(next.mark, random)) {
      const time = times[times.length - 1] + next.wait;
      if (time > end) break;
      times.push(time);
      marks.push(next.mark);
    }
    const events = { id: String(index), times: Float64Array.from(times), marks: Int32Array.from(marks) };
    return hasWindows ? { ...events, window: { start: 0, end } } : events;
  });
  return { sequences, marks: process.marks, clock: { kind: "number" } };
}

/** Draws of the time from an event with this mark to the end of its case, in ascending order. */
export function trueRemainingTimes(process: CaseProcess, mark: number, draws = 20_000): Float64Array {
  const random = new Random(99);
  return Float64Array.from({ length: draws }, () => {
    let total = 0;
    for (let next = process.next(mark, random); next; next = process.next(next.mark, random)) total += next.wait;
    return total;
  }).sort();
}
