import { logKernelConstant } from "../power-law-kernel";
import type { Catalogue } from "./catalogue";
import { omoriIntegral, omoriIntegralSlope, PARAMETER, PARAMETER_COUNT } from "./triggering";

/** What a pass over the events gathers beside the log-likelihood. Each is added to. */
export interface Gathered {
  slopes: Float64Array;
  /** The sum of each event's score times itself, which estimates the curvature: [parameters, parameters]. */
  information?: Float64Array;
  /** For each event of each catalogue in turn, the probability that nothing triggered it. */
  spontaneous?: number[];
}

const PAIRS_BETWEEN_PAUSES = 1e6;

/** The log-likelihood of times and positions in standard units, with its gradient in closed form. */
export async function etasLikelihood(
  catalogues: Catalogue[],
  point: Float64Array,
  gathered: Gathered,
  pause: () => Promise<void>,
): Promise<number> {
  let total = 0;
  for (const catalogue of catalogues) {
    const { times, first, backgrounds } = catalogue;
    // Each event's row holds the derivatives of its intensity, of which the first two sum to the intensity itself.
    const rows = new Float64Array(times.length * PARAMETER_COUNT);
    await pause();
    for (let parent = 0, pairs = 0; parent < times.length; parent++) {
      pairs += excite(catalogue, parent, point, rows);
      if (pairs < PAIRS_BETWEEN_PAUSES) continue;
      pairs = 0;
      await pause();
    }
    const rate = Math.exp(point[PARAMETER.logRate]);
    for (let event = 0; event < times.length; event++) {
      const row = event * PARAMETER_COUNT;
      rows[row] = rate * backgrounds[event];
      const intensity = rows[row] + rows[row + PARAMETER.logK];
      gathered.spontaneous?.push(event < first ? 0.5 : rows[row] / intensity);
      if (event < first) continue;
      total += Math.log(intensity);
      for (let a = 0; a < PARAMETER_COUNT; a++) {
        gathered.slopes[a] += rows[row + a] / intensity;
        for (let b = 0; gathered.information && b < PARAMETER_COUNT; b++) {
          gathered.information[a * PARAMETER_COUNT + b] += (rows[row + a] * rows[row + b]) / (intensity * intensity);
        }
      }
    }
    total -= compensate(catalogue, point, gathered.slopes);
  }
  return total;
}

/** Adds one parent's share to the rows of the scored events that it can trigger, and returns how many those are. */
function excite(catalogue: Catalogue, parent: number, point: Float64Array, rows: Float64Array): number {
  const { times, positions, backgrounds } = catalogue;
  const from = Math.max(parent + 1, catalogue.first);
  const to = Math.min(catalogue.lastChildren[parent] + 1, times.length);
  if (from >= to) return 0;
  const dimensions = positions.length;
  const magnitude = catalogue.magnitudes[parent];
  const p = point[PARAMETER.p];
  const speed = Math.exp(-point[PARAMETER.logC]);
  const tail = Math.exp(point[PARAMETER.logTail]);
  const logWidth = point[PARAMETER.logD] + point[PARAMETER.gamma] * magnitude;
  const precision = Math.exp(-2 * logWidth);
  const power = tail + dimensions / 2;
  const logHeight = point[PARAMETER.logK] - point[PARAMETER.logC] + point[PARAMETER.alpha] * magnitude;
  const { constant, slope } = kernelConstant(tail, dimensions);
  const logPeak = constant - dimensions * logWidth;

  for (let child = from; child < to; child++) {
    const age = 1 + (times[child] - times[parent]) * speed;
    const logAge = Math.log(age);
    let square = 0;
    for (let axis = 0; axis < dimensions; axis++) {
      const difference = positions[axis][child] - positions[axis][parent];
      square += difference * difference;
    }
    const row = child * PARAMETER_COUNT;
    let share: number;
    if (Number.isNaN(square)) share = Math.exp(logHeight - p * logAge) * backgrounds[child];
    else {
      const base = 1 + square * precision;
      const logBase = Math.log(base);
      share = Math.exp(logHeight - p * logAge + logPeak - power * logBase);
      const widening = share * (2 * power * (1 - 1 / base) - dimensions);
      rows[row + PARAMETER.logD] += widening;
      rows[row + PARAMETER.gamma] += widening * magnitude;
      rows[row + PARAMETER.logTail] += share * tail * (slope - logBase);
    }
    rows[row + PARAMETER.logK] += share;
    rows[row + PARAMETER.alpha] += share * magnitude;
    rows[row + PARAMETER.logC] += share * (p * (1 - 1 / age) - 1);
    rows[row + PARAMETER.p] -= share * logAge;
  }
  return to - from;
}

/** The kernel's log constant, and its derivative in the tail, a difference of digammas. */
function kernelConstant(tail: number, dimensions: number): { constant: number; slope: number } {
  if (dimensions === 2) return { constant: Math.log(tail / Math.PI), slope: 1 / tail };
  const step = 1e-5 * tail;
  const slope = (logKernelConstant(tail + step, dimensions) - logKernelConstant(tail - step, dimensions)) / (2 * step);
  return { constant: logKernelConstant(tail, dimensions), slope };
}

/** The expected number of events in the scored time. Its gradient is subtracted from `slopes`. */
function compensate(
  { times, magnitudes, lastChildren, end }: Catalogue,
  point: Float64Array,
  slopes: Float64Array,
): number {
  const speed = Math.exp(-point[PARAMETER.logC]);
  const p = point[PARAMETER.p];
  let total = Math.exp(point[PARAMETER.logRate]) * end;
  slopes[PARAMETER.logRate] -= total;
  for (let parent = 0; parent < times.length; parent++) {
    const until = lastChildren[parent] < times.length ? times[lastChildren[parent]] : end;
    if (until <= Math.max(0, times[parent])) continue;
    const productivity = Math.exp(point[PARAMETER.logK] + point[PARAMETER.alpha] * magnitudes[parent]);
    for (let side = 0; side < 2; side++) {
      const age = Math.max(0, (side === 0 ? until : 0) - times[parent]) * speed;
      if (age === 0) continue;
      const weight = side === 0 ? productivity : -productivity;
      const span = Math.log1p(age);
      const children = weight * omoriIntegral(span, p);
      total += children;
      slopes[PARAMETER.logK] -= children;
      slopes[PARAMETER.alpha] -= children * magnitudes[parent];
      slopes[PARAMETER.logC] += weight * age * Math.exp(-p * span);
      slopes[PARAMETER.p] -= weight * omoriIntegralSlope(span, p);
    }
  }
  return total;
}
