import { sum } from "@aftershock/numerics";
import { LEVELS, type PastOrigins, PREDICTORS, type Windows } from "./past-windows";

/** How far each weight is expected to lie from its prior. */
const LEVEL_DEVIATION = 0.15;
const BURST_DEVIATION = 0.3;
/** Errors beyond this many standard deviations count by their size and not by its square (Huber). */
const BURST_PRIOR = 0;
const PRIOR_EVENTS = 0;
const TILT = 1;
const SHAPE_POWER = 0.75;
const HUBER = 1.5;
/** In horizons. */
const BLEND_HALF_LIFE = 300;
/** Origins that had seen fewer events than this are not learned from. */
export const LEAST_SEEN = 8;

/**
 * The expected count in every origin's window: its exposure times a blend of the origin's rates. The weights are not
 * negative, start out equal over the levels, and move as far as the errors in past windows of this length justify.
 */
export function blendRates(past: PastOrigins, windows: Windows): Float64Array {
  const { counts, overlap } = windows;
  const prior = new Float64Array(PREDICTORS).fill(BURST_PRIOR);
  const rate = past.predictors[past.predictors.length - PREDICTORS + LEVELS - 2];
  const trust = past.memories.map((memory, level) => (TILT ** level * rate * memory) / (rate * memory + PRIOR_EVENTS));
  prior.set(trust.map((share) => share / sum(trust)));
  const weights = prior.slice();
  let means = meansOf(past, windows, weights);
  const recency = counts.map((_, origin) =>
    past.seen[origin] < LEAST_SEEN ? 0 : 2 ** ((origin - counts.length) / overlap / BLEND_HALF_LIFE) / overlap,
  );
  for (let round = 0; round < 3; round++) {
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
      const precision = (index < LEVELS ? LEVEL_DEVIATION : BURST_DEVIATION) ** -2;
      products[index * PREDICTORS + index] += precision;
      targets[index] += precision * prior[index];
    }
    solveNonNegative(products, targets, weights);
    means = meansOf(past, windows, weights);
  }
  return means;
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
  return counts.map((_, origin) => (means[origin] + 0.1 * typical + 0.1) ** SHAPE_POWER);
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

/** Coordinate descent on the normal equations, of which `products` holds the lower triangle. */
function solveNonNegative(products: Float64Array, targets: Float64Array, weights: Float64Array): void {
  const size = weights.length;
  for (let sweep = 0, change = 1; sweep < 2000 && change > 1e-5; sweep++) {
    change = 0;
    for (let row = 0; row < size; row++) {
      let rest = targets[row];
      for (let column = 0; column < size; column++) {
        rest -= weights[column] * products[column <= row ? row * size + column : column * size + row];
      }
      const next = Math.max(0, weights[row] + rest / products[row * size + row]);
      change = Math.max(change, Math.abs(next - weights[row]));
      weights[row] = next;
    }
  }
}
