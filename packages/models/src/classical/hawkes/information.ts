import type { EventLog } from "@aftershock/events";
import type { Curvature } from "@aftershock/numerics";
import { addScaled, choleskySolver, dot, submatrix } from "@aftershock/numerics";
import { countScored } from "../training-counts";
import { HawkesFeatures } from "./features";
import type { HawkesLayout, HawkesModel } from "./layout";

/**
 * The Fisher information Σ ∇λ ∇λᵀ / λ², which each target mark contributes separately: one matrix for each, over its
 * row of coefficients and then the shape parameters. Lower triangles only; just the diagonals where `isDense` is false.
 */
export interface Information {
  layout: HawkesLayout;
  matrices: Float64Array[];
}

/** Whole matrices take memory and time cubic in the number of marks. */
export function isDense(layout: HawkesLayout): boolean {
  return layout.markCount * sideOf(layout) ** 2 <= 2e6;
}

/** A mark with more than `most` events is estimated from an evenly spaced sample of them. */
export async function hawkesInformation(
  model: HawkesModel,
  log: EventLog,
  most: number,
  pace?: () => Promise<void>,
): Promise<Information> {
  const { layout, point } = model;
  const { width } = layout;
  const side = sideOf(layout);
  const dense = isDense(layout);
  const matrices = Array.from({ length: layout.markCount }, () => new Float64Array(dense ? side * side : side));
  const rows = matrices.map((_, mark) => point.subarray(mark * width, (mark + 1) * width));
  const strides = Int32Array.from(countScored(log).byMark, (count) => Math.ceil(count / most));
  const seen = new Int32Array(layout.markCount);
  const features = new HawkesFeatures(model);
  const block = features.createBlock();
  const score = new Float64Array(side);
  const event = (wait: number, mark: number): void => {
    if (seen[mark]++ % strides[mark] !== 0) return;
    features.read(wait, 0, block);
    const factor = Math.sqrt(strides[mark]) / features.combine(block, rows[mark], 0);
    features.addGradient(block, rows[mark], 0, factor, score.fill(0), width);
    const matrix = matrices[mark];
    for (let row = 0; row < side; row++) {
      const entry = score[row];
      if (!dense) matrix[row] += entry * entry;
      else if (entry !== 0)
        for (let other = 0; other <= row; other++) matrix[row * side + other] += entry * score[other];
    }
  };
  await features.sweep(log.sequences, { event }, pace);
  return { layout, matrices };
}

/**
 * The information per event, for the solver. `least` is added to the diagonal of each row's block: a mark with few
 * events has a singular one.
 */
export function informationCurvature(
  { layout, matrices }: Information,
  events: number,
  least: Float64Array,
): Curvature {
  const { width, shapeStart } = layout;
  const side = sideOf(layout);
  const step = isDense(layout) ? side + 1 : 1;
  const diagonal = new Float64Array(layout.size).fill(1 / events, shapeStart);
  for (const [mark, matrix] of matrices.entries()) {
    for (let place = 0; place < side; place++) {
      const index = place < width ? mark * width + place : shapeStart + place - width;
      diagonal[index] += (matrix[place * step] * (1 + 1e-6)) / events + (place < width ? least[index] : 0);
    }
  }
  if (!isDense(layout)) return { diagonal };
  const columns = Array.from({ length: width }, (_, column) => column);
  const blocks = matrices.map((whole, mark) => {
    const matrix = submatrix(whole, columns).map((entry) => entry / events);
    for (const column of columns) matrix[column * (width + 1)] = diagonal[mark * width + column];
    return { indices: columns.map((column) => mark * width + column), matrix };
  });
  return { diagonal, blocks };
}

/**
 * The standard error of any sum of parameters from one row, or of one shape parameter, from the inverse of a dense
 * information. Parameters that are not free are taken as known, and a sum of such alone has no error: null.
 */
export function standardErrorFinder(
  { layout, matrices }: Information,
  isFree: (index: number) => boolean,
): (indices: number[]) => number | null {
  const { width, shapeStart } = layout;
  const side = sideOf(layout);
  const range = (length: number): number[] => Array.from({ length }, (_, place) => place);
  const shapes = range(side - width).filter((shape) => isFree(shapeStart + shape));
  // Rows are coupled through the shapes alone, so eliminating them leaves a small Schur complement.
  const schur = new Float64Array(shapes.length ** 2);
  const rows = matrices.map((matrix, mark) => {
    const columns = range(width).filter((column) => isFree(mark * width + column));
    const solve = choleskySolver(submatrix(matrix, columns));
    const crosses = shapes.map((shape) =>
      Float64Array.from(columns, (other) => matrix[(width + shape) * side + other]),
    );
    const solved = crosses.map(solve);
    const explained = Float64Array.from(crosses.flatMap((cross) => solved.map((other) => dot(cross, other))));
    const places = shapes.map((shape) => width + shape);
    addScaled(schur, 1, submatrix(matrix, places));
    addScaled(schur, -1, explained);
    return { columns, solve, solved };
  });
  const solveShapes = choleskySolver(schur);
  return (indices) => {
    if (!indices.some(isFree)) return null;
    let throughShapes = Float64Array.from(shapes, (shape) => Number(indices.includes(shapeStart + shape)));
    let variance = 0;
    if (indices[0] < shapeStart) {
      const mark = Math.floor(indices[0] / width);
      const { columns, solve, solved } = rows[mark];
      const picked = Float64Array.from(columns, (column) => Number(indices.includes(mark * width + column)));
      variance = dot(picked, solve(picked));
      throughShapes = Float64Array.from(solved, (vector) => dot(picked, vector));
    }
    const error = Math.sqrt(variance + dot(throughShapes, solveShapes(throughShapes)));
    return error < 1e50 ? error : null;
  };
}

function sideOf({ width, size, shapeStart }: HawkesLayout): number {
  return width + size - shapeStart;
}
