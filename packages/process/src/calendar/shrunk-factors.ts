/** The factor of a time that is taken to be closed. It is above 0 so that an event there is not impossible. */
export const CLOSED = 1e-4;

/** Counts in cells, and what each was expected to hold. A cell that is expected to hold nothing is left out. */
export interface Cells {
  counts: Float64Array;
  expected: Float64Array;
  /** How much each cell counts, at most 1. */
  weights: Float64Array;
}

/** By how many standard deviations the spread between groups must exceed chance before any of it is believed. */
const CAUTION = 1.8;
/** An empty group is closed if it was expected to hold this many independent events. */
const CLOSED_EVIDENCE = 5;

/**
 * For each of `size` groups of cells, the ratio of its counts to their expectation, shrunk towards 1 by empirical
 * Bayes (gamma–Poisson). Chance is measured by the spread inside the groups, so bursts are not taken for cycles.
 * Undefined if the groups differ by no more than chance. `groups` holds each cell's.
 */
export function shrunkFactors(
  { counts, expected, weights }: Cells,
  groups: ArrayLike<number>,
  size: number,
): number[] | undefined {
  const seen = new Float64Array(size);
  const due = new Float64Array(size);
  const squares = new Float64Array(size);
  for (let cell = 0; cell < counts.length; cell++) {
    if (!(expected[cell] > 0)) continue;
    seen[groups[cell]] += weights[cell] * counts[cell];
    due[groups[cell]] += weights[cell] * expected[cell];
    squares[groups[cell]] += weights[cell] ** 2 * expected[cell];
  }
  let residual = 0;
  let chance = 0;
  for (let cell = 0; cell < counts.length; cell++) {
    if (!(expected[cell] > 0 && weights[cell] > 0)) continue;
    const group = groups[cell];
    const mean = (expected[cell] * seen[group]) / due[group];
    residual += weights[cell] ** 2 * (counts[cell] - mean) ** 2;
    chance += weights[cell] ** 2 * mean * (1 - (weights[cell] * expected[cell]) / due[group]);
  }
  const totalDue = due.reduce((total, value) => total + value, 0);
  const overall = seen.reduce((total, value) => total + value, 0) / totalDue;
  if (!(overall > 0)) return undefined;
  const dispersion = chance > 1e-6 * totalDue ? Math.max(0.25, residual / chance) : 2;
  // Each group's exposure, as a number of independent events.
  const evidence = due.map((value, group) => (value > 0 ? (overall * value ** 2) / squares[group] / dispersion : 0));

  let spread = 0;
  let total = 0;
  let freedom = -1;
  for (const [group, events] of evidence.entries()) {
    if (events < 0.05) continue;
    spread += events * (seen[group] / due[group] / overall - 1) ** 2;
    total += events;
    freedom++;
  }
  const variance = (spread - freedom - CAUTION * Math.sqrt(2 * freedom)) / total;
  if (!(freedom > 0 && variance > 0)) return undefined;
  return Array.from(evidence, (events, group) => {
    if (events === 0) return 1;
    if (seen[group] === 0 && events >= CLOSED_EVIDENCE && variance > 0.05) return CLOSED;
    return ((events * seen[group]) / due[group] / overall + 1 / variance) / (events + 1 / variance);
  });
}

/** Multiplies each cell's expectation by its group's factor. */
export function applyFactors({ expected }: Cells, groups: ArrayLike<number>, factors: number[]): void {
  for (let cell = 0; cell < expected.length; cell++) expected[cell] *= factors[groups[cell]];
}

export function averagingOne(factors: number[]): number[] {
  const mean = factors.reduce((total, factor) => total + factor, 0) / factors.length;
  return factors.map((factor) => factor / mean);
}
