import { addScaled, choleskySolver, dot, multiply, sum } from "@aftershock/numerics";
import { type Design, priorInformation, type Regression } from "./regression";

/** Fewer and longer blocks allow for longer memory, and cost degrees of freedom. */
const BLOCKS = 14;
/** Cells are first gathered into this many runs at most, of which blocks are made. */
const RUNS = 400;
const NORMAL_QUANTILE = 1.959964;

interface Run {
  score: Float64Array;
  information: Float64Array;
  expected: number;
}

/**
 * Half the width of a 95% interval for each of the coefficients `wanted`. Events cluster and rates drift, so the
 * variance is taken from how the score scatters over long blocks of time: a sandwich estimator, with the correction
 * for its bias and the degrees of freedom that a working Poisson model gives. No interval is narrower than that model's.
 */
export function halfWidths({ regressors, precisions }: Design, regression: Regression, wanted: number[]): number[] {
  const size = regression.coefficients.length;
  const runs = gatherRuns(regression, regressors.length, size);
  const observed = new Float64Array(size * size);
  for (const { information } of runs) addScaled(observed, 1, information);
  const withPrior = priorInformation(precisions);
  addScaled(withPrior, 1, observed);
  const solve = choleskySolver(withPrior);

  return wanted.map((index) => {
    const influence = solve(new Float64Array(size).map((_, entry) => Number(entry === index)));
    const modelVariance = dot(influence, multiply(observed, influence));
    // Where the data say nothing of a coefficient, what is left is the prior's own spread.
    const priorVariance = wanted.reduce((total, other) => total + precisions[other] * influence[other] ** 2, 0);
    const blocks = gatherBlocks(runs, influence, modelVariance);
    // The covariance of the blocks' scores under the working model, which fitting has shrunk.
    const solved = blocks.map(({ pull }) => solve(pull));
    const covariance = blocks.flatMap(({ pull, variance }, row) =>
      solved.map((other, column) => (row === column ? variance : 0) - dot(pull, other)),
    );
    const trace = sum(covariance.filter((_, entry) => entry % (blocks.length + 1) === 0));
    const freedom = Math.max(1, trace ** 2 / sum(covariance.map((entry) => entry ** 2)));
    const dispersion = trace > 1e-9 * modelVariance ? sum(blocks.map(({ score }) => score ** 2)) / trace : 0;
    const widened = Math.max(dispersion * studentQuantile(freedom) ** 2 || 0, NORMAL_QUANTILE ** 2);
    return Math.sqrt(widened * modelVariance + NORMAL_QUANTILE ** 2 * priorVariance);
  });
}

function gatherRuns({ addCell, expected }: Regression, cells: number, size: number): Run[] {
  const length = Math.ceil(cells / RUNS);
  return Array.from({ length: Math.ceil(cells / length) }, (_, index) => {
    const run = { score: new Float64Array(size), information: new Float64Array(size * size), expected: 0 };
    for (let cell = index * length; cell < Math.min(cells, (index + 1) * length); cell++) {
      addCell(cell, run.score, run.information);
      run.expected += expected[cell];
    }
    return run;
  });
}

interface Block {
  /** Its part of the error of the coefficient, and the variance of that under the working model. */
  score: number;
  variance: number;
  /** Its information times the coefficient's influence. */
  pull: Float64Array;
}

/** Blocks weigh alike, half by what they say of the coefficient and half by their events. */
function gatherBlocks(runs: Run[], influence: Float64Array, modelVariance: number): Block[] {
  const events = sum(runs.map(({ expected }) => expected));
  const blocks = new Map<number, Block>();
  let passed = 0;
  for (const { score, information, expected } of runs) {
    const pull = multiply(information, influence);
    const variance = dot(influence, pull);
    const weight = (variance / modelVariance + expected / events) / 2;
    const place = Math.min(BLOCKS - 1, Math.floor(BLOCKS * (passed + weight / 2)));
    passed += weight;
    const block = blocks.get(place) ?? { score: 0, variance: 0, pull: new Float64Array(pull.length) };
    block.score += dot(influence, score);
    block.variance += variance;
    addScaled(block.pull, 1, pull);
    blocks.set(place, block);
  }
  return [...blocks.values()];
}

/** The 97.5% point of Student's t, by its expansion in 1 / freedom. It is within 1% from 2 degrees of freedom on. */
function studentQuantile(freedom: number): number {
  return [1.5895, 2.5558, 2.8225, 2.3723].reduce((total, term) => (total + term) / freedom, 0) + NORMAL_QUANTILE;
}
