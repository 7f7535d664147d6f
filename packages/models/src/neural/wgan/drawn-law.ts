import type { NextEventLaw } from "@aftershock/process";
import { Cloud } from "../heads/cloud";

export const DRAWS = 32;

/** The quantiles of a unit Poisson process's gap, the same after every history. */
export const POISSON_GAPS = Float32Array.from({ length: DRAWS }, (_, draw) => -Math.log(1 - (draw + 0.5) / DRAWS));

/**
 * The law that a generator's log waits [histories, DRAWS] give once they are smoothed, with marks in their `shares`
 * [histories, marks]. It serves for predictions and paths. Its density is the smoothing's, and is never reported.
 */
export function drawnLaw(logWaits: Float64Array, shares: Float64Array): NextEventLaw {
  const size = logWaits.length / DRAWS;
  const marks = shares.length / size;
  const clouds: Cloud[] = [];
  const cloudOf = (row: number): Cloud => {
    clouds[row] ??= new Cloud(logWaits.subarray(row * DRAWS, (row + 1) * DRAWS), []);
    return clouds[row];
  };
  const byMark = (rows: Int32Array, total: (query: number) => number): Float64Array => {
    const values = new Float64Array(rows.length * marks);
    for (const [query, row] of rows.entries()) {
      const own = total(query);
      for (let mark = 0; mark < marks; mark++) values[query * marks + mark] = own * shares[row * marks + mark];
    }
    return values;
  };
  return {
    size,
    intensity: ({ rows, waits }) =>
      byMark(rows, (query) => {
        const cloud = cloudOf(rows[query]);
        return Math.exp(cloud.logDensity(waits[query]) - cloud.logSurvival(waits[query]));
      }),
    compensator: ({ rows, waits }) => waits.map((wait, query) => -cloudOf(rows[query]).logSurvival(wait)),
    tail: ({ rows, waits }) => byMark(rows, (query) => Math.exp(cloudOf(rows[query]).logSurvival(waits[query]))),
    moments() {
      const means = Float64Array.from({ length: size }, (_, row) => cloudOf(row).meanWait());
      return { probabilities: shares.slice(), meanWaits: shares.map((_, cell) => means[Math.floor(cell / marks)]) };
    },
    sample: (rows, random) => ({
      waits: Float64Array.from(rows, (row) => cloudOf(row).drawWait(random)),
      marks: rows.map((row) => random.categorical(shares.subarray(row * marks, (row + 1) * marks))),
    }),
  };
}

/** The continuous ranked probability score of each event's drawn waits, summed: E|X − y| − ½E|X − X′|. */
export function rankedScore(logWaits: Float64Array, waits: Float32Array): number {
  let total = 0;
  for (let event = 0; event < logWaits.length / DRAWS; event++) {
    const drawn = logWaits.slice(event * DRAWS, (event + 1) * DRAWS).sort();
    for (const [rank, logWait] of drawn.entries()) {
      const wait = Math.exp(logWait);
      total += Math.abs(wait - waits[event]) / DRAWS - (wait * (2 * rank + 1 - DRAWS)) / DRAWS ** 2;
    }
  }
  return total;
}
