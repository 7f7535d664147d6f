import { sum } from "@aftershock/numerics";
import type { NextEventLaw } from "@aftershock/process";

export interface BruteForce {
  /** A fine grid of waits, and the compensator at each. */
  waits: Float64Array;
  compensators: Float64Array;
  /** For each mark, the integrals of its density and of the wait times its density. */
  masses: number[];
  moments: number[];
}

const NOTABLE_BEND = 0.02;
const NEGLIGIBLE = 1e-6;
const PARTS = 200;

/** Integrates a law's intensity by the midpoint rule on a fixed grid, sharing nothing with the adaptive code. */
export function integrateByBruteForce(
  law: NextEventLaw,
  row: number,
  marks: number,
  meanGap: number,
  steps = 3000,
): BruteForce {
  const at = (step: number): number => meanGap * 10 ** (-10 + (16 * step) / steps);
  const waits = Float64Array.from({ length: steps }, (_, step) => at(step + 1));
  const middles = waits.map((_, step) => at(step + 0.5));
  const ratesAt = (points: Float64Array): Float64Array =>
    law.intensity({ rows: new Int32Array(points.length).fill(row), waits: points });
  const rates = ratesAt(middles);
  // An intensity may jump, so a step whose rate is off the curve through its neighbours' is averaged finely.
  const totals = middles.map((_, step) => sum(rates, step * marks, (step + 1) * marks));
  for (let step = 1; step < steps - 1; step++) {
    const bend = Math.abs(totals[step - 1] - 2 * totals[step] + totals[step + 1]);
    if (!(bend > NOTABLE_BEND * totals[step]) || totals[step] * middles[step] < NEGLIGIBLE) continue;
    const length = waits[step] - at(step);
    const fine = ratesAt(Float64Array.from({ length: PARTS }, (_, part) => at(step) + (length * (part + 0.5)) / PARTS));
    for (let mark = 0; mark < marks; mark++) {
      rates[step * marks + mark] = sum(fine.filter((_, cell) => cell % marks === mark)) / PARTS;
    }
  }
  const result = {
    waits,
    compensators: new Float64Array(steps),
    masses: Array(marks).fill(0),
    moments: Array(marks).fill(0),
  };
  let compensator = 0;
  for (let step = 0; step < steps; step++) {
    const own = rates.subarray(step * marks, (step + 1) * marks);
    const total = sum(own);
    const growth = total * (waits[step] - at(step));
    const mass = -Math.exp(-compensator) * Math.expm1(-growth);
    for (let mark = 0; mass > 0 && mark < marks; mark++) {
      result.masses[mark] += (mass * own[mark]) / total;
      result.moments[mark] += (middles[step] * mass * own[mark]) / total;
    }
    compensator += growth;
    result.compensators[step] = compensator;
  }
  return result;
}
