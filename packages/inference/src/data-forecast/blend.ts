import { addScaled, choleskySolver, dot, submatrix, sum } from "@aftershock/numerics";
import { type PastOrigins, PREDICTORS, type Windows, worthOf } from "./past-windows";
import { LEVELS } from "./running-rates";

/** How far the weight of a level, the sum of those weights, and any other weight are expected to lie from the prior. */
const LEVEL_DEVIATION = 0.2;
const SUM_DEVIATION = 0.015;
const OTHER_DEVIATION = 0.3;
/** The prior weight of the bursts and of the latest events. It is greater in a shorter window, since bursts fade. */
const BURST_PRIOR = 0.2;
/** A level that remembers this many events has half the prior weight of one that remembers very many. */
const PRIOR_EVENTS = 10;
/** The share of the prior that comes from the errors of single steps, of which there are more than of whole windows. */
const CARRIED = 0.8;
/** Errors beyond this many standard deviations count by their size and not by its square (Huber). */
const HUBER = 2.5;
/** The log odds that a stream is steady, before its errors are seen, and their loss for each e-fold of dispersion. */
const STEADY_LOG_ODDS = 0.5;
const STEADY_PENALTY = 8;
/** In horizons. */
const BLEND_HALF_LIFE = 150;
/** Origins that had seen fewer events than this are not learned from. */
export const LEAST_SEEN = 8;

/** For each origin, the expected count in its window, and the part of that which is owed to bursts. */
export interface Blend {
  means: Float64Array;
  bursts: Float64Array;
  /** The chance that the level does not move at all. */
  steadiness: number;
}

/**
 * The expected count in every origin's window: its exposure times a blend of the origin's rates. The weights are not
 * negative, start out spread over the levels, and move as far as the errors in past windows of this length justify.
 * `stepWindows` are one step long.
 */
export function blendRates(past: PastOrigins, windows: Windows, stepWindows?: Windows): Blend {
  const prior = new Float64Array(PREDICTORS).fill(BURST_PRIOR * Math.sqrt(past.horizon / windows.length));
  const rate = past.predictors[past.predictors.length - PREDICTORS + LEVELS - 2];
  const trust = past.memories.map((memory) => (rate * memory) / (rate * memory + PRIOR_EVENTS));
  prior.set(trust.map((share) => share / sum(trust)));
  const drifting = prior.slice();
  if (stepWindows) {
    const carried = carryForward(fitWeights(past, stepWindows, prior), past, Math.round(windows.overlap));
    for (let level = 0; level < LEVELS; level++) prior[level] += CARRIED * (carried[level] - prior[level]);
  }
  const weights = fitWeights(past, windows, prior);
  const steady = new Float64Array(PREDICTORS).fill(0.5, LEVELS - 2, LEVELS);
  const chance = chanceOfSteady(past, stepWindows ?? windows, steady, drifting);
  for (const [index, weight] of weights.entries()) weights[index] += chance * (steady[index] - weight);
  const means = meansOf(past, windows, weights);
  const levels = meansOf(past, windows, weights.fill(0, LEVELS));
  return { steadiness: chance, means, bursts: means.map((mean, origin) => Math.max(0, mean - levels[origin])) };
}

/**
 * The chance that the level does not move at all, by how the `steady` weights and the `drifting` ones foretold past
 * windows. Fitted weights alone come near a steady stream's only slowly.
 */
function chanceOfSteady(past: PastOrigins, windows: Windows, steady: Float64Array, drifting: Float64Array): number {
  const { counts } = windows;
  const [still, moving] = [steady, drifting].map((weights) => meansOf(past, windows, weights));
  let squares = 1;
  let total = 1;
  let gain = 0;
  let evidence = 1;
  for (let origin = 0; origin < counts.length; origin++) {
    const count = counts[origin];
    if (past.seen[origin] < LEAST_SEEN || !(still[origin] > 0.01 && moving[origin] > 0)) continue;
    const worth = worthOf(windows, origin, BLEND_HALF_LIFE);
    gain += worth * (count * Math.log(still[origin] / moving[origin]) - still[origin] + moving[origin]);
    squares += worth * (count - still[origin]) ** 2;
    total += worth * still[origin];
    evidence += worth * Math.min(1, still[origin]);
  }
  // A steady stream's counts are no more spread than Poisson counts, but for chance.
  const dispersion = Math.max(1, squares / total - Math.sqrt(2 / evidence));
  const logOdds = STEADY_LOG_ODDS + gain / dispersion - STEADY_PENALTY * Math.log(dispersion);
  return 1 / (1 + Math.exp(-logOdds));
}

/** The weights of the levels over `steps` steps, if each step's count is as `weights` expect and feeds the levels. */
function carryForward(weights: Float64Array, { step, memories }: PastOrigins, steps: number): Float64Array {
  const gains = memories.map((memory) => -Math.expm1(-step / memory));
  const total = sum(weights, 0, LEVELS);
  const first = weights.slice(0, LEVELS).map((weight) => weight / total);
  const average = new Float64Array(LEVELS);
  for (let ahead = 0, current = first; ahead < steps; ahead++) {
    addScaled(average, total / steps, current);
    const fed = dot(current, Float64Array.from(gains));
    current = current.map((weight, level) => weight * (1 - gains[level]) + fed * first[level]);
  }
  return average;
}

function fitWeights(past: PastOrigins, windows: Windows, prior: Float64Array): Float64Array {
  const { counts } = windows;
  let weights = prior;
  const recency = counts.map((_, origin) =>
    past.seen[origin] < LEAST_SEEN ? 0 : worthOf(windows, origin, BLEND_HALF_LIFE),
  );
  for (let round = 0; round < 2; round++) {
    const means = meansOf(past, windows, weights);
    const shapes = errorShapes(counts, means);
    const scale = robustScale(counts, means, shapes, recency);
    const products = new Float64Array(PREDICTORS * PREDICTORS);
    const targets = new Float64Array(PREDICTORS);
    for (let origin = 0; origin < counts.length; origin++) {
      const deviation = scale * shapes[origin];
      const error = Math.abs(counts[origin] - means[origin]) / deviation;
      const weight = (recency[origin] * Math.min(1, HUBER / error)) / deviation ** 2;
      if (!(weight > 0)) continue;
      const exposure = windows.exposures[origin];
      const row = origin * PREDICTORS;
      for (let first = 0; first < PREDICTORS; first++) {
        const value = weight * exposure * past.predictors[row + first];
        targets[first] += value * counts[origin];
        for (let second = 0; second <= first; second++) {
          products[first * PREDICTORS + second] += value * exposure * past.predictors[row + second];
        }
      }
    }
    for (let index = 0; index < PREDICTORS; index++) {
      const precision = (index < LEVELS ? LEVEL_DEVIATION : OTHER_DEVIATION) ** -2;
      products[index * PREDICTORS + index] += precision;
      targets[index] += precision * prior[index];
    }
    for (let first = 0; first < LEVELS; first++) {
      targets[first] += SUM_DEVIATION ** -2;
      for (let second = 0; second <= first; second++) products[first * PREDICTORS + second] += SUM_DEVIATION ** -2;
    }
    weights = solveNonNegative(products, targets);
  }
  return weights;
}

function meansOf({ predictors }: PastOrigins, { exposures }: Windows, weights: Float64Array): Float64Array {
  return exposures.map((exposure, origin) => {
    const row = origin * PREDICTORS;
    let level = 0;
    let rate = 0;
    for (let index = 0; index < PREDICTORS; index++) {
      rate += weights[index] * predictors[row + index];
      if (index === LEVELS - 1) level = rate;
    }
    return exposure * Math.max(rate, level / 2, 0.01 * predictors[row + LEVELS - 1]);
  });
}

/** How errors grow with the mean, up to a common factor: between a Poisson count's and proportional. */
function errorShapes(counts: Float64Array, means: Float64Array): Float64Array {
  const typical = counts.reduce((total, _, origin) => total + means[origin], 0) / counts.length;
  return counts.map((_, origin) => {
    const root = Math.sqrt(means[origin] + 0.1 * typical + 0.1);
    return root * Math.sqrt(root);
  });
}

/** The standard deviation that normal errors with this mean absolute size would have. */
function robustScale(counts: Float64Array, means: Float64Array, shapes: Float64Array, weights: Float64Array): number {
  let errors = 0;
  let total = 0;
  for (let origin = 0; origin < counts.length; origin++) {
    errors += (weights[origin] * Math.abs(counts[origin] - means[origin])) / shapes[origin];
    total += weights[origin];
  }
  // A few windows that happen to fit well do not show that errors are small.
  return (1.25 * errors + 0.5) / (total + 1);
}

/**
 * Solves the normal equations, of which `products` holds the lower triangle, with no weight below 0. The first weight
 * that is wrongly free or wrongly held at 0 changes sides until none is (Murty's method).
 */
function solveNonNegative(products: Float64Array, targets: Float64Array): Float64Array {
  const size = targets.length;
  const isFree = new Array<boolean>(size).fill(true);
  const weights = new Float64Array(size);
  const pullOn = (row: number): number =>
    weights.reduce(
      (rest, weight, column) => rest - weight * products[Math.max(row, column) * size + Math.min(row, column)],
      targets[row],
    );
  for (let turn = 0, wrong = 0; turn < 200 && wrong >= 0; turn++) {
    const free = [...targets.keys()].filter((index) => isFree[index]);
    const solved = choleskySolver(submatrix(products, free))(free.map((index) => targets[index]));
    weights.fill(0);
    for (const [place, index] of free.entries()) weights[index] = solved[place];
    wrong = weights.findIndex((weight, index) =>
      isFree[index] ? weight < 0 : pullOn(index) > 1e-9 * Math.abs(targets[index]),
    );
    if (wrong >= 0) isFree[wrong] = !isFree[wrong];
  }
  return weights.map((weight) => Math.max(0, weight));
}
