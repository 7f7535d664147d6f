import type { NextEventLaw } from "@aftershock/process";

export interface BruteForce {
  /** A fine grid of waits, and the compensator at each. */
  waits: Float64Array;
  compensators: Float64Array;
  /** For each mark, the integrals of its density and of the wait times its density. */
  masses: number[];
  moments: number[];
}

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
  const rates = law.intensity({ rows: new Int32Array(steps).fill(row), waits: middles });
  const result = {
    waits,
    compensators: new Float64Array(steps),
    masses: Array(marks).fill(0),
    moments: Array(marks).fill(0),
  };
  let compensator = 0;
  for (let step = 0; step < steps; step++) {
    const own = rates.subarray(step * marks, (step + 1) * marks);
    const total = own.reduce((sum, rate) => sum + rate, 0);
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
