import { type CovariateTable, countBefore, type TimeSpan } from "@aftershock/events";
import type { Days } from "./days";

/** The times of some events, and when they were being recorded. */
export interface Stream {
  /** Ascending. */
  times: Float64Array;
  start: number;
  end: number;
  /** Ascending and apart. */
  unobserved: TimeSpan[];
  /** They may reach past `end`. */
  covariates?: CovariateTable;
}

/** The counts of a stream's whole days, the oldest first. */
export interface DailyCounts {
  firstDay: number;
  /** When each day began, and when the last ended. */
  starts: Float64Array;
  counts: Float64Array;
  /** 0 for a day of which some part went unobserved, and otherwise 1. */
  observed: Float64Array;
}

/** Sixteen years are enough to learn a year's cycle. */
const MOST_DAYS = 5844;
/** A day that lacks no more than this share, as one that ends at 23:59:59 does, is whole. */
const SLIVER = 1e-3;

export function countDays({ times, start, end, unobserved }: Stream, days: Days): DailyCounts {
  const endDay = Math.floor(days.positionAt(end) + SLIVER);
  const firstDay = Math.max(Math.ceil(days.positionAt(start) - SLIVER), endDay - MOST_DAYS);
  const size = Math.max(0, endDay - firstDay);
  const starts = new Float64Array(size + 1).map((_, day) => days.timeAt(firstDay + day));
  const before = starts.map((time) => countBefore(times, time - 1e-9 * days.length));
  const counts = new Float64Array(size).map((_, day) => before[day + 1] - before[day]);
  const observed = new Float64Array(size).fill(1);
  const sliver = SLIVER * days.length;
  for (const span of unobserved) {
    const first = Math.max(0, countBefore(starts, span.start + sliver, true) - 1);
    observed.fill(0, first, Math.max(first, countBefore(starts, span.end - sliver)));
  }
  return { firstDay, starts, counts, observed };
}

/**
 * For each day, the ratio of counts to exposures over the `width` days around it. Near either end the window keeps its
 * width, and so holds whole cycles, by lying off centre.
 */
export function localLevels(counts: Float64Array, exposures: Float64Array, width: number): Float64Array {
  const size = counts.length;
  const events = new Float64Array(size + 1);
  const exposure = new Float64Array(size + 1);
  for (let day = 0; day < size; day++) {
    events[day + 1] = events[day] + (exposures[day] > 0 ? counts[day] : 0);
    exposure[day + 1] = exposure[day] + exposures[day];
  }
  return counts.map((_, day) => {
    const first = Math.max(0, Math.min(day - (width >> 1), size - width));
    const end = Math.min(size, first + width);
    const due = exposure[end] - exposure[first];
    return due > 1e-9 ? (events[end] - events[first]) / due : 0;
  });
}

/**
 * The square of the relative spread of days about their expectations, beyond a Poisson count's. Each day's share is
 * capped, so that a few bursts do not set it.
 */
export function excessVariance(counts: Float64Array, expected: Float64Array): number {
  let excess = 0.1;
  for (let round = 0; round < 4; round++) {
    let above = 0;
    let scale = 0;
    for (let day = 0; day < counts.length; day++) {
      const mean = expected[day];
      if (!(mean > 0)) continue;
      const variance = mean + excess * mean ** 2;
      const weight = (mean / variance) ** 2;
      above += weight * (Math.min((counts[day] - mean) ** 2, 9 * variance + 4) - mean);
      scale += weight * mean ** 2;
    }
    excess = Math.max(1e-4, above / scale || 0);
  }
  return excess;
}
