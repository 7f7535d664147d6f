import type { Random } from "@aftershock/base";
import type { NextEventLaw, NextEvents, Waits } from "../point-process";
import { invertCompensator } from "./compensator";
import { FARTHEST_GAPS, type LawScale } from "./law-sampler";

/** The draws whose waits were within their limits. */
export interface Draws extends NextEvents {
  /** For each event, in ascending order, the query that it answers. */
  queries: Int32Array;
}

/**
 * Draws the next event for each query, given that nothing has happened for `from.waits`, and keeps those that come
 * within `limits` more. Waits in the result count from the history's last event. Laws with no exact sampler are
 * sampled by inverting the compensator, which needs no bound on the intensity.
 */
export function drawNext(law: NextEventLaw, from: Waits, limits: Float64Array, random: Random, scale: LawScale): Draws {
  const draws = drawWaitsAndMarks(law, from, limits, random, scale);
  const { queries, waits, marks } = draws;
  if (queries.length === 0 || !(law.space || law.sampleMagnitudes)) return draws;
  const at = { rows: queries.map((query) => from.rows[query]), waits };
  return {
    ...draws,
    positions: draws.positions ?? law.space?.sample(at, marks, random),
    magnitudes: law.sampleMagnitudes?.(at, marks, random),
  };
}

/** As `drawNext`, without magnitudes, and with positions only where the law draws them jointly with the waits. */
export function drawWaitsAndMarks(
  law: NextEventLaw,
  from: Waits,
  limits: Float64Array,
  random: Random,
  scale: LawScale,
): Draws {
  if (law.ending) {
    const chances = law.ending.chancesOpen(from);
    const going = Int32Array.from(chances.keys()).filter((query) => random.uniform() < chances[query]);
    if (going.length === 0) return { queries: going, waits: new Float64Array(0), marks: new Int32Array(0) };
    const pick = (values: Float64Array): Float64Array => Float64Array.from(going, (query) => values[query]);
    const own = { rows: going.map((query) => from.rows[query]), waits: pick(from.waits) };
    const draws = drawWaitsAndMarks(law.ending.open, own, pick(limits), random, scale);
    return { ...draws, queries: draws.queries.map((query) => going[query]) };
  }
  const reach = limits.map((limit) => (limit < Infinity ? limit : FARTHEST_GAPS * scale.meanGap));
  const exact = from.waits.every((wait) => wait === 0) ? law.sample?.(from.rows, random) : undefined;
  const further =
    exact?.waits ??
    invertCompensator(
      law,
      from,
      reach.map(() => random.exponential()),
      reach,
      scale,
    );
  const queries = Int32Array.from(further.keys()).filter((query) => further[query] <= reach[query]);
  const waits = Float64Array.from(queries, (query) => from.waits[query] + further[query]);
  if (queries.length === 0) return { queries, waits, marks: new Int32Array(0) };

  const at = { rows: queries.map((query) => from.rows[query]), waits };
  const marks = exact ? queries.map((query) => exact.marks[query]) : drawMarks(law, at, scale.marks.length, random);
  const positions = exact?.positions?.map((axis) => Float64Array.from(queries, (query) => axis[query]));
  return { queries, waits, marks, ...(positions && { positions }) };
}

function drawMarks(law: NextEventLaw, at: Waits, marks: number, random: Random): Int32Array {
  if (marks === 1) return new Int32Array(at.rows.length);
  const rates = law.intensity(at);
  return at.rows.map((_, query) => random.categorical(rates.subarray(query * marks, (query + 1) * marks)));
}
