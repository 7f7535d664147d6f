import { countBefore } from "@aftershock/events";
import { quantileOfSorted } from "@aftershock/numerics";

/** A Dirichlet law of the marks' shares in the time ahead. */
export interface MarkMix {
  shares: Float64Array;
  /** The sum of the law's parameters: the greater, the surer the shares. */
  concentration: number;
  /** The time from which the shares were measured. */
  since?: number;
}

const LEAST_WINDOW = 20;
const GROWTH = 1.25;
/** The shares come from at most this many horizons' worth of events, or this many events if that is more. */
const MOST_HORIZONS = 20;
const ENOUGH_EVENTS = 1500;
const PAIRS = 24;

/**
 * The shares of the marks in the longest recent run of events that agrees with the run before it (Lepski's method), so
 * that a steady mix is measured finely and a new mark is followed at once. `expected` events are to be forecast.
 */
export function markMix(times: Float64Array, marks: Int32Array, markCount: number, expected: number): MarkMix {
  const size = marks.length;
  if (markCount === 1) return { shares: Float64Array.of(1), concentration: Infinity };
  // Events at one time are often listed mark by mark, so a run never splits them.
  const back = (end: number, length: number): number => (end <= length ? 0 : countBefore(times, times[end - length]));
  const tally = (first: number, end: number): Float64Array => {
    const counts = new Float64Array(markCount);
    for (let event = first; event < end; event++) counts[marks[event]]++;
    return counts;
  };
  const block = Math.ceil(Math.max(LEAST_WINDOW, Math.min(expected, size / 6)));
  const ratios: number[] = [];
  for (let end = size; end >= 2 * block && ratios.length < PAIRS; end = back(end, block)) {
    const middle = back(end, block);
    const { statistic, freedom } = contrast(tally(middle, end), tally(back(middle, block), middle));
    // Each is set beside the median of its chi-squared law.
    if (freedom > 0) ratios.push(statistic / (freedom * (1 - 2 / (9 * freedom)) ** 3));
  }
  ratios.sort((a, b) => a - b);
  const dispersion = ratios.length >= 3 ? Math.max(1, quantileOfSorted(ratios, 0.5)) : 1;

  let first = back(size, Math.ceil(Math.max(LEAST_WINDOW, block / 2)));
  while (first > 0 && size - first < Math.max(ENOUGH_EVENTS, MOST_HORIZONS * expected)) {
    const { statistic, freedom } = contrast(tally(first, size), tally(back(first, size - first), first));
    if (statistic / dispersion > freedom + 4 * Math.sqrt(2 * freedom) + 4) break;
    first = back(size, Math.ceil(GROWTH * (size - first)));
  }
  const counts = tally(first, size);
  const earlier = tally(0, size);
  // One more event, shared out as all earlier ones were, leaves a chance to marks that have not come of late.
  const shares = counts.map((count, mark) => (count + earlier[mark] / size) / (size - first + 1));
  return { shares, since: times[first], concentration: 1 / (dispersion / (size - first) + (dispersion - 1) / block) };
}

/** Pearson's test that two tallies have the same shares. */
function contrast(left: Float64Array, right: Float64Array): { statistic: number; freedom: number } {
  const [leftTotal, rightTotal] = [left, right].map((counts) => counts.reduce((total, count) => total + count, 0));
  if (leftTotal === 0 || rightTotal === 0) return { statistic: 0, freedom: 0 };
  let statistic = 0;
  let freedom = -1;
  for (const [mark, count] of left.entries()) {
    const both = count + right[mark];
    if (both === 0) continue;
    statistic += (count * rightTotal - right[mark] * leftTotal) ** 2 / (both * leftTotal * rightTotal);
    freedom++;
  }
  return { statistic, freedom };
}
