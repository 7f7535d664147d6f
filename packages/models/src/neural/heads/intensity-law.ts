import { HIGHEST, NEXT_HIGHEST, NODES, sum, TO_PARTIAL_INTEGRALS, WEIGHTS } from "@aftershock/numerics";
import type { NextEventLaw } from "@aftershock/process";
import { FARTHEST_GAPS } from "@aftershock/process";
import { integrateNextEvents, type Tensor } from "@aftershock/tensor";
import { answerInSlices } from "./query-slices";

const SHARES = Array.from(NODES, (_, node) => TO_PARTIAL_INTEGRALS.map((row) => row[node]));
const RULE = Float32Array.from([NODES, WEIGHTS, HIGHEST, NEXT_HIGHEST, ...SHARES].flatMap((row) => [...row]));

/** The law of some rows of a state, from intensities [rows, points, width] at waits [rows, points]. */
export function intensityLaw(
  stateRows: Int32Array,
  slicing: { width: number; sliceSize: number },
  intensity: (rows: Int32Array, waits: Tensor) => Tensor,
): NextEventLaw {
  return {
    size: stateRows.length,
    intensity: (at) => answerInSlices(at, stateRows, slicing, intensity),
    integrate(own, precision) {
      const rows = own.map((row) => stateRows[row]);
      const integrals = integrateNextEvents({
        ...precision,
        histories: rows.length,
        marks: slicing.width,
        sliceSize: slicing.sliceSize,
        rule: RULE,
        farthest: FARTHEST_GAPS,
        intensity: (histories, waits) =>
          intensity(
            histories.map((history) => rows[history]),
            waits,
          ),
      });
      if (!integrals) return undefined;
      const masses = new Float64Array(integrals.masses);
      const moments = new Float64Array(integrals.moments);
      // Where the integration converged no mass is lost, so the masses are normalised.
      for (let from = 0; from < masses.length; from += slicing.width) {
        const total = sum(masses, from, from + slicing.width);
        for (let cell = from; total > 0 && cell < from + slicing.width; cell++) {
          masses[cell] /= total;
          moments[cell] /= total;
        }
      }
      return { masses, moments, unresolved: integrals.unresolved };
    },
  };
}
