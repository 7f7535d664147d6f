import { Random } from "@aftershock/base";
import { quantileOfSorted } from "@aftershock/numerics";
import type { Interval } from "./results";

const RESAMPLES = 1000;
/** Fewer blocks than this all fall on one side of the truth more than 5% of the time. */
export const LEAST_BLOCKS = 6;

/** The sum of equally long vectors. */
export function addUp(vectors: Float64Array[]): Float64Array {
  const total = new Float64Array(vectors[0].length);
  for (const vector of vectors) for (let slot = 0; slot < total.length; slot++) total[slot] += vector[slot];
  return total;
}

/**
 * 95% percentile intervals for statistics of the sum of `blocks`, from resampling the blocks. The same blocks always
 * give the same intervals; too few blocks give none.
 */
export function bootstrap<Name extends string>(
  blocks: Float64Array[],
  statistics: (total: Float64Array) => Partial<Record<Name, number>>,
): Partial<Record<Name, Interval>> {
  const random = new Random(blocks.length);
  const draws = new Map<string, number[]>();
  for (let resample = 0; blocks.length >= LEAST_BLOCKS && resample < RESAMPLES; resample++) {
    const total = addUp(blocks.map(() => blocks[random.integer(blocks.length)]));
    for (const [name, value] of Object.entries<number | undefined>(statistics(total))) {
      if (value === undefined || !Number.isFinite(value)) continue;
      if (!draws.has(name)) draws.set(name, []);
      draws.get(name)?.push(value);
    }
  }
  const intervals: Partial<Record<string, Interval>> = {};
  for (const [name, values] of draws) {
    const sorted = Float64Array.from(values).sort();
    intervals[name] = { lower: quantileOfSorted(sorted, 0.025), upper: quantileOfSorted(sorted, 0.975) };
  }
  return intervals;
}
