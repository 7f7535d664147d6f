import { argMax, quantileOfSorted } from "@aftershock/numerics";
import type { Model } from "@aftershock/process";
import { growPaths, PathRecord } from "../forecasting/grow-paths";
import type { Growth } from "../forecasting/growth";

/** Some events that follow an origin, with their times counted from it. */
export interface Future {
  times: number[];
  marks: number[];
}

/** Simulated futures of one history. One may hold fewer events than `mostEvents`, if no more ever come on it. */
export async function drawFutures(model: Model, growth: Omit<Growth, "onEvent">): Promise<PathRecord[]> {
  const futures = Array.from({ length: growth.paths }, () => new PathRecord());
  await growPaths(model, {
    ...growth,
    onEvent: (path, offset, drawn, index) => futures[path].add(offset, drawn, index),
  });
  return futures;
}

/** The ascending times of the event at `position` over the futures. Infinity stands for one that never comes. */
export function timesAt(futures: Future[], position: number): Float64Array {
  return Float64Array.from(futures, ({ times }) => times[position] ?? Infinity).sort();
}

/** A quantile of `timesAt`, or Infinity if it lies among the events that never come. */
export function timeQuantile(sorted: Float64Array, level: number): number {
  const time = quantileOfSorted(sorted, level);
  return Number.isFinite(time) ? time : Infinity;
}

/** Each mark's share of the events at `position`, over the futures that reach it. */
export function markSharesAt(futures: Future[], position: number, markCount: number): Float64Array {
  const shares = new Float64Array(markCount);
  const reaching = futures.filter(({ marks }) => position < marks.length);
  for (const { marks } of reaching) shares[marks[position]] += 1 / reaching.length;
  return shares;
}

/**
 * The one future that lies nearest to all of them. Each event is at its median time. Its mark is the one that the
 * guess so far is most short of, against the expected counts: always taking the likeliest would never name the others.
 * It ends where most futures have ended.
 */
export function bestGuess(futures: Future[], markCount: number): Future {
  const guess: Future = { times: [], marks: [] };
  const owed = new Float64Array(markCount);
  for (let position = 0; ; position++) {
    const time = timeQuantile(timesAt(futures, position), 0.5);
    if (time === Infinity) return guess;
    const shares = markSharesAt(futures, position, markCount);
    for (let mark = 0; mark < markCount; mark++) owed[mark] += shares[mark];
    const mark = argMax(owed.map((count, each) => (shares[each] > 0 ? count : -Infinity)));
    owed[mark]--;
    guess.times.push(time);
    guess.marks.push(mark);
  }
}

/** The forecast of Zeng et al. (CDiff): at each position, the mean gap and the commonest mark. */
export function averageFuture(futures: Future[], markCount: number): Future {
  const average: Future = { times: [], marks: [] };
  for (let position = 0, time = 0; ; position++) {
    const reaching = futures.filter(({ times }) => position < times.length);
    if (reaching.length === 0) return average;
    for (const { times } of reaching) time += (times[position] - (times[position - 1] ?? 0)) / reaching.length;
    average.times.push(time);
    average.marks.push(argMax(markSharesAt(reaching, position, markCount)));
  }
}
