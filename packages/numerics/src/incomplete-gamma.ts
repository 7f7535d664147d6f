import { logGamma } from "./special-functions";

const MOST_TERMS = 10_000;
const PRECISION = 1e-15;

/**
 * log Q(shape, x): the log of the probability that a gamma variable of scale 1 exceeds x. It stays accurate far into
 * the tail, where Q itself underflows.
 */
export function logGammaSurvival(shape: number, x: number): number {
  if (x <= 0) return 0;
  if (x === Infinity) return -Infinity;
  const logFactor = shape * Math.log(x) - x - logGamma(shape);
  if (x < shape + 1) return Math.log1p(-Math.exp(logFactor) * lowerSeries(shape, x));
  return logFactor - Math.log(upperFraction(shape, x));
}

/** The sum of xⁿ / (shape · (shape + 1) ⋯ (shape + n)) over n ≥ 0. */
function lowerSeries(shape: number, x: number): number {
  let term = 1 / shape;
  let total = term;
  for (let n = 1; n < MOST_TERMS && term > PRECISION * total; n++) {
    term *= x / (shape + n);
    total += term;
  }
  return total;
}

/** The denominator of Legendre's continued fraction for Γ(shape, x), by Lentz's method. */
function upperFraction(shape: number, x: number): number {
  let value = x + 1 - shape;
  let numeratorRatio = value;
  let denominatorRatio = 0;
  for (let n = 1; n < MOST_TERMS; n++) {
    const partialNumerator = n * (shape - n);
    const partialDenominator = x + 2 * n + 1 - shape;
    numeratorRatio = partialDenominator + partialNumerator / numeratorRatio;
    denominatorRatio = 1 / (partialDenominator + partialNumerator * denominatorRatio);
    const change = numeratorRatio * denominatorRatio;
    value *= change;
    if (Math.abs(change - 1) < PRECISION) break;
  }
  return value;
}
