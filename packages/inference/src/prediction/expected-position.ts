import type { Space } from "@aftershock/events";
import { argMax } from "@aftershock/numerics";
import type { Model, NextEventLaw, SpaceLaw, Waits } from "@aftershock/process";
import { chunksOf, compensatorOf, wrapLongitude } from "@aftershock/process";

/** The further wait is cut into bands at these multiples of its mean, and each band is represented by one wait. */
const EDGES = [0, 0.01, 0.1, 0.5, 1.5];
const MIDDLES = [0.003, 0.04, 0.27, 0.9, 2.6];

interface Given {
  marks: Int32Array;
  expectedWaits: Float64Array;
}

/**
 * The mean position of the next event, or the likeliest of discrete places, given its mark and that nothing has
 * happened for `from.waits`. Its time is not known, so the mean is taken over waits, whose own means are
 * `expectedWaits`. Returns [queries][dimensions], or undefined if the model does not place events.
 */
export function expectedPositions(
  law: NextEventLaw,
  model: Model,
  from: Waits,
  { marks, expectedWaits }: Given,
): number[][] | undefined {
  const { space } = model;
  const { space: spaceLaw } = law;
  if (!spaceLaw || !space) return undefined;
  const columns = space.kind === "places" ? space.places.length : space.dimensions;
  return Array.from(chunksOf(from, columns)).flatMap(([offset, chunk]) => {
    const end = offset + chunk.rows.length;
    const given = { marks: marks.subarray(offset, end), expectedWaits: expectedWaits.subarray(offset, end) };
    return meanOverWaits((at) => compensatorOf(law, at, model), spaceLaw, space, chunk, given);
  });
}

function meanOverWaits(
  compensator: (at: Waits) => Float64Array,
  law: SpaceLaw,
  space: Space,
  from: Waits,
  given: Given,
): number[][] {
  const bands = EDGES.length;
  const spread = (column: Int32Array): Int32Array =>
    Int32Array.from({ length: column.length * bands }, (_, cell) => column[Math.floor(cell / bands)]);
  const at = (multiples: number[]): Waits => ({
    rows: spread(from.rows),
    waits: Float64Array.from({ length: from.rows.length * bands }, (_, cell) => {
      const query = Math.floor(cell / bands);
      return from.waits[query] + multiples[cell % bands] * given.expectedWaits[query];
    }),
  });
  const compensators = compensator(at(EDGES));
  const means = law.mean(at(MIDDLES), spread(given.marks));

  return Array.from(from.rows, (_, query) => {
    const first = query * bands;
    const survival = (band: number): number =>
      band === 0 ? 1 : band < bands ? Math.exp(compensators[first] - compensators[first + band]) || 0 : 0;
    const shares = EDGES.map((_edge, band) => survival(band) - survival(band + 1));
    const mean = means.map((column, axis) => {
      const isLongitude = space.kind === "geographic" && axis === 0;
      const shift = shares.reduce((total, share, band) => {
        const difference = column[first + band] - column[first];
        return total + share * (isLongitude ? wrapLongitude(difference) : difference);
      }, 0);
      return isLongitude ? wrapLongitude(column[first] + shift, column[first] > 180 ? 0 : -180) : column[first] + shift;
    });
    return space.kind === "places" ? [argMax(mean)] : mean;
  });
}

/** The same for every history and mark of a law, after a quiet time each. `meanWaits` is [histories, marks]. */
export function positionsByMark(
  law: NextEventLaw,
  model: Model,
  elapsed: Float64Array,
  meanWaits: Float64Array,
): number[][] | undefined {
  if (!law.space) return undefined;
  const width = model.marks.length;
  const rows = Int32Array.from(meanWaits, (_, cell) => Math.floor(cell / width));
  const from = { rows, waits: Float64Array.from(rows, (row) => elapsed[row]) };
  return expectedPositions(law, model, from, { marks: rows.map((_, cell) => cell % width), expectedWaits: meanWaits });
}
