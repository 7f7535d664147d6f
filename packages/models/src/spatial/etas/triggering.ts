import { NARROWEST_KERNEL } from "../frame";

/**
 * The parameters of ETAS, with times in mean gaps and positions and magnitudes in standard units. An event of
 * magnitude m adds K/c · e^(αm) · (1 + age/c)^−p to the rate, spread by a power-law kernel of width D · e^(γm).
 */
export const PARAMETER = { logRate: 0, logK: 1, alpha: 2, logC: 3, p: 4, logD: 5, gamma: 6, logTail: 7 } as const;
export const PARAMETER_COUNT = 8;

export const START: Float64Array = Float64Array.of(
  Math.log(0.4),
  Math.log(0.05),
  0.4,
  Math.log(0.01),
  1.05,
  Math.log(0.02),
  0.2,
  Math.log(0.7),
);
export const LOWER: Float64Array = Float64Array.of(
  -12,
  -25,
  0,
  -20,
  0.2,
  Math.log(NARROWEST_KERNEL),
  0,
  Math.log(0.25),
);
export const UPPER: Float64Array = Float64Array.of(5, 5, 2, 6, 10, 2, 1, Math.log(50));

/** What the cut-off needs to know of an earlier event. */
export interface Candidate {
  time: number;
  /** A rough productivity that needs no fitted parameter. */
  strength: number;
}

export function strengthOf(magnitude: number): number {
  return Math.exp(0.8 * magnitude);
}

/**
 * The cut-off: when there are too many parents, this is the one to forget, the least productive for its age. So a main
 * shock outlasts thousands of its own aftershocks, and with no magnitudes the oldest goes first.
 */
export function weakest(parents: Candidate[], now: number): number {
  let least = -1;
  let found = 0;
  for (let index = 0; index < parents.length; index++) {
    const staleness = (now - parents[index].time) / parents[index].strength;
    if (staleness <= least) continue;
    least = staleness;
    found = index;
  }
  return found;
}

/** The integral of (1 + s)^−p over s from 0 to e^span − 1. It is smooth through p = 1. */
export function omoriIntegral(span: number, p: number): number {
  const exponent = (1 - p) * span;
  return Math.abs(exponent) < 1e-9 ? span : Math.expm1(exponent) / (1 - p);
}

/** Its derivative in p. */
export function omoriIntegralSlope(span: number, p: number): number {
  const exponent = (1 - p) * span;
  if (Math.abs(exponent) < 1e-4) return -span * span * (0.5 + exponent / 3);
  return (omoriIntegral(span, p) - span * Math.exp(exponent)) / (1 - p);
}
