import { InputError } from "@aftershock/base";
import { addOuterProduct, addScaled, dot, multiply } from "@aftershock/numerics";
import type { FitContext } from "@aftershock/process";
import type { ScoreMatchingOptions } from "../../score-matching";
import { fitBySolver } from "../fit-by-solver";
import { countScored, type ScoredCounts, UNSEEN_COUNT } from "../training-counts";
import type { Basis } from "./basis";
import { basisSums, type Cell, exposureCells, integrateShape } from "./likelihood";
import { poissonScoreLosses } from "./score-loss";

type Context = FitContext<Omit<ScoreMatchingOptions, "markWeight"> & { integrationPoints: number; iterations: number }>;

/** One mark's loss in its own coefficients, and roughly its Hessian. */
interface MarkLoss {
  add(coefficients: Float64Array, gradient: Float64Array): number;
  curvature: Float64Array;
}

/** The precision of a normal prior on each coefficient. It keeps them finite where a mark has no events. */
const PRIOR = 0.1;
/** The number of quadrature cells for the constant factor of each rate, whatever the objective. */
const FINE_CELLS = 4096;
const HIGHEST_LOG_RATE = 300;

/** Fits each mark's coefficients. No objective sees the constant factor: it follows from the mark's count. */
export async function fitShape(
  context: Context,
  basis: Basis,
  counts: ScoredCounts,
): Promise<{ rates: Float64Array; coefficients: Float64Array }> {
  const { train, validation, objective, spec } = context;
  const losses = objective === "mle" ? likelihoodLosses(context, basis, counts) : scoreLosses(context, basis, counts);
  const rowsOf = (point: Float64Array): Float64Array[] => coefficientRows(point, basis.size);
  const fine = exposureCells(basis, train, FINE_CELLS);
  const ratesOf = (point: Float64Array): Float64Array =>
    Float64Array.from(rowsOf(point), (row, mark) => (counts.byMark[mark] || UNSEEN_COUNT) / integrateShape(fine, row));
  const held = validation && {
    counts: countScored(validation),
    sums: basisSums(basis, validation),
    cells: exposureCells(basis, validation, FINE_CELLS),
  };
  const coefficients = await fitBySolver(context, {
    start: new Float64Array(losses.length * basis.size),
    iterations: spec.options.iterations,
    curvature: {
      blocks: losses.map(({ curvature }, mark) => ({
        indices: Array.from({ length: basis.size }, (_, index) => mark * basis.size + index),
        matrix: curvature.map((entry) => entry / counts.events),
      })),
    },
    objective: (point, gradient) => {
      const sums = new Float64Array(point.length);
      const slopes = rowsOf(sums);
      const total = rowsOf(point).reduce((sum, row, mark) => sum + losses[mark].add(row, slopes[mark]), 0);
      addScaled(gradient, 1 / counts.events, sums);
      return total / counts.events;
    },
    lossOffset: objective === "mle" ? steadyLoss(counts) : 0,
    validate:
      held &&
      ((point) => {
        const rates = ratesOf(point);
        const terms = rowsOf(point).map((row, mark) => {
          const logs = held.counts.byMark[mark] * Math.log(rates[mark]) + dot(row, held.sums[mark]);
          return logs - rates[mark] * integrateShape(held.cells, row);
        });
        return terms.reduce((sum, term) => sum + term, 0) / held.counts.events;
      }),
  });
  checkSwing(basis, rowsOf(coefficients));
  return { rates: ratesOf(coefficients), coefficients };
}

/** A coarse integral can miss where the events are, and the rate there then grows at no cost. */
function checkSwing(basis: Basis, rows: Float64Array[]): void {
  const values = new Float64Array(basis.size);
  for (let cell = 0; cell <= FINE_CELLS; cell++) {
    basis.read(basis.start + (cell * basis.length) / FINE_CELLS, 0, values);
    if (rows.every((row) => dot(row, values) < HIGHEST_LOG_RATE)) continue;
    throw new InputError(
      "The fitted rate grows without bound. Raise integrationPoints, lower terms, or choose a period that the data covers.",
    );
  }
}

export function coefficientRows(coefficients: Float64Array, size: number): Float64Array[] {
  return Array.from({ length: coefficients.length / size }, (_, mark) =>
    coefficients.subarray(mark * size, (mark + 1) * size),
  );
}

/** The negative log-likelihood per event of steady rates. */
export function steadyLoss({ byMark, events, exposure }: ScoredCounts): number {
  return 1 - byMark.reduce((sum, count) => sum + (count && count * Math.log(count / exposure)), 0) / events;
}

/** The negative log-likelihood at the best constant factor, less that of a steady rate. */
function likelihoodLosses({ train, spec }: Context, basis: Basis, counts: ScoredCounts): MarkLoss[] {
  const cells = exposureCells(basis, train, spec.options.integrationPoints);
  const covariance = basisCovariance(cells, basis.size, counts.exposure);
  return basisSums(basis, train).map((sums, mark) => {
    const count = counts.byMark[mark];
    const add: MarkLoss["add"] = (row, gradient) => {
      addScaled(gradient, -1, sums);
      return count * Math.log(integrateShape(cells, row, count, gradient) / counts.exposure) - dot(row, sums);
    };
    return withPrior({ add, curvature: covariance.map((entry) => entry * count) }, PRIOR);
  });
}

function scoreLosses({ train, spec, objective, seed }: Context, basis: Basis, counts: ScoredCounts): MarkLoss[] {
  const settings = { ...spec.options, objective, seed, meanGap: spec.scaling.meanGap };
  const quadratics = poissonScoreLosses(basis, train, settings);
  // The loss is not in nats, so the prior is sized by what one event adds to the curvature.
  const trace = quadratics.reduce(
    (sum, { matrix }) => matrix.reduce((total, entry, cell) => (cell % (basis.size + 1) ? total : total + entry), sum),
    0,
  );
  return quadratics.map(({ matrix, vector }) => {
    const add: MarkLoss["add"] = (row, gradient) => {
      const product = multiply(matrix, row);
      addScaled(gradient, 1, product);
      addScaled(gradient, 1, vector);
      return dot(row, product) / 2 + dot(row, vector);
    };
    return withPrior({ add, curvature: matrix }, (PRIOR * trace) / counts.events || PRIOR);
  });
}

function withPrior({ add, curvature }: MarkLoss, precision: number): MarkLoss {
  const size = Math.sqrt(curvature.length);
  return {
    add: (row, gradient) => {
      addScaled(gradient, precision, row);
      return add(row, gradient) + (precision * dot(row, row)) / 2;
    },
    curvature: curvature.map((entry, cell) => (cell % (size + 1) === 0 ? entry + precision : entry)),
  };
}

function basisCovariance(cells: Cell[], size: number, exposure: number): Float64Array {
  const mean = new Float64Array(size);
  const covariance = new Float64Array(size * size);
  for (const cell of cells) {
    addScaled(mean, cell.exposure / exposure, cell.values);
    addOuterProduct(covariance, cell.exposure / exposure, cell.values);
  }
  addOuterProduct(covariance, -1, mean);
  return covariance;
}
