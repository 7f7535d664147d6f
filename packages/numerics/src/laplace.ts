import { choleskyFactor, choleskySolver, dot } from "./linear-algebra";
import { minimize } from "./quasi-newton";
import type { Uniforms } from "./variates";

const SLOPE_STEP = 1e-6;
const CURVATURE_STEP = 0.05;
/** No direction is let have less curvature than this share of the prior's. */
const LEAST_CURVATURE = 0.5;

/** A normal approximation to a posterior. */
export interface NormalPosterior {
  mode: Float64Array;
  draw(random: Uniforms): Float64Array;
}

/** Laplace's approximation for a few variables with independent standard normal priors, by finite differences. */
export function laplacePosterior(logLikelihood: (point: Float64Array) => number, size: number): NormalPosterior {
  const cost = (point: Float64Array): number => dot(point, point) / 2 - logLikelihood(point);
  const { point: mode } = minimize(
    (point, gradient) => {
      const value = cost(point);
      for (let axis = 0; axis < size; axis++)
        gradient[axis] = (cost(moved(point, SLOPE_STEP, axis)) - value) / SLOPE_STEP;
      return value;
    },
    new Float64Array(size),
    { iterations: 60, tolerance: 1e-6 },
  );
  const curvature = positiveDefinite(curvatureAt(cost, mode), size);
  const factor = choleskyFactor(curvature);
  const solve = choleskySolver(curvature);
  return {
    mode,
    draw(random) {
      const normals = mode.map(() => random.normal());
      const pulls = mode.map((_, row) => dot(factor.subarray(row * size, (row + 1) * size), normals));
      return solve(pulls).map((offset, axis) => mode[axis] + offset);
    },
  };
}

function moved(point: Float64Array, step: number, ...axes: number[]): Float64Array {
  const copy = point.slice();
  for (const axis of axes) copy[axis] += step;
  return copy;
}

function curvatureAt(cost: (point: Float64Array) => number, point: Float64Array): Float64Array {
  const size = point.length;
  const centre = cost(point);
  const along = (...axes: number[]): number =>
    (cost(moved(point, CURVATURE_STEP, ...axes)) + cost(moved(point, -CURVATURE_STEP, ...axes)) - 2 * centre) /
    CURVATURE_STEP ** 2;
  const diagonal = point.map((_, axis) => along(axis));
  const matrix = new Float64Array(size * size);
  for (let row = 0; row < size; row++) {
    matrix[row * size + row] = diagonal[row];
    for (let column = 0; column < row; column++) {
      matrix[row * size + column] = (along(row, column) - diagonal[row] - diagonal[column]) / 2;
    }
  }
  return matrix;
}

/** Raises the diagonal of a lower triangle until every eigenvalue is at least `LEAST_CURVATURE`. */
function positiveDefinite(matrix: Float64Array, size: number): Float64Array {
  const raised = (ridge: number): Float64Array =>
    matrix.map((entry, cell) => (cell % (size + 1) === 0 ? entry + ridge : entry));
  for (let ridge = 0; ridge < 1e12; ridge = 2 * ridge + LEAST_CURVATURE / 2) {
    const pivots = choleskyFactor(raised(ridge - LEAST_CURVATURE), 0).filter((_, cell) => cell % (size + 1) === 0);
    if (pivots.every((pivot) => pivot > 1e-6)) return raised(ridge);
  }
  throw new Error("The posterior has no finite curvature at its mode.");
}
