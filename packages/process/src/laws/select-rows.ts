import type { NextEventLaw, Waits } from "../point-process";
import { mapSpaceLaw } from "./map-space-law";

/** The law whose history h is history `rows[h]` of another. */
export function selectRows(law: NextEventLaw, rows: Int32Array, marks: number): NextEventLaw {
  if (rows.length === law.size && rows.every((row, index) => row === index)) return law;
  const pick = (own: Int32Array): Int32Array => own.map((row) => rows[row]);
  const through =
    <Rest extends unknown[], Result>(owner: object, method: (at: Waits, ...rest: Rest) => Result) =>
    (at: Waits, ...rest: Rest): Result =>
      method.call(owner, { rows: pick(at.rows), waits: at.waits }, ...rest);
  const pickTable = (table: Float64Array): Float64Array => {
    const picked = new Float64Array(rows.length * marks);
    for (let cell = 0; cell < picked.length; cell++)
      picked[cell] = table[rows[Math.floor(cell / marks)] * marks + (cell % marks)];
    return picked;
  };
  const { intensity, logIntensity, compensator, tail, moments, integrate, sample, sampleMagnitudes, space } = law;
  return {
    size: rows.length,
    intensity: through(law, intensity),
    logIntensity: logIntensity && through(law, logIntensity),
    compensator: compensator && through(law, compensator),
    tail: tail && through(law, tail),
    moments:
      moments &&
      (() => {
        const { probabilities, meanWaits } = moments.call(law);
        return { probabilities: pickTable(probabilities), meanWaits: pickTable(meanWaits) };
      }),
    integrate: integrate && ((own, precision) => integrate.call(law, pick(own), precision)),
    sample: sample && ((own, random) => sample.call(law, pick(own), random)),
    sampleMagnitudes: sampleMagnitudes && through(law, sampleMagnitudes),
    space: space && mapSpaceLaw(space, (at) => ({ rows: pick(at.rows), waits: at.waits })),
  };
}
