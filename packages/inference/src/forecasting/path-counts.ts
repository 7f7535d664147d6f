import { countBefore, MAGNITUDE_TOLERANCE } from "@aftershock/events";
import { thinByMarks } from "../magnitudes/counts";
import type { MagnitudePlan } from "../magnitudes/plan";
import { addHistogram, type CountHistogram, summariseCounts } from "./count-histogram";
import type { CountForecast, Fan, Forecast, PeriodForecast } from "./results";

export const FAN_STEPS = 24;

/** What is counted of each path. */
export interface CountLayout {
  from: number;
  horizon: number;
  marks: string[];
  /** Whether each mark has a fan of its own. */
  markFans: boolean;
  /** The ends of the periods, from `periodBoundaries`. */
  boundaries?: number[];
  magnitudes?: MagnitudePlan;
}

/** The counts of some paths, as plain JSON. Those of several batches of paths add up. */
export interface CountedPaths {
  /** For the total and then each mark, the counts so far at each step of the fan, or at its last step alone. */
  counts: CountHistogram[][];
  /** For each period, the counts of the total and then of each mark. */
  periodCounts?: CountHistogram[][];
  /** For paths with magnitudes, the counts that reach each threshold. */
  magnitudeCounts?: CountHistogram[];
}

/** Counts the events of simulated paths, however they were drawn, by step of the fan, by period and by mark. */
export class PathCounter {
  /** For the total and then each mark, [paths, steps]. */
  private readonly bySteps: Int32Array[];
  /** [periods, total and marks, paths] */
  private readonly byPeriods?: Int32Array;
  /** For each threshold of paths with magnitudes, [paths]. */
  private readonly byMagnitudes: { least: number; counts: Int32Array }[];
  private readonly periodStarts?: Float64Array;

  constructor(
    private readonly layout: CountLayout,
    private readonly paths: number,
  ) {
    const { from, marks, markFans, boundaries, magnitudes } = layout;
    const thresholds = magnitudes && !magnitudes.shares ? magnitudes.thresholds : [];
    this.byMagnitudes = thresholds.map((least) => ({
      least: least - MAGNITUDE_TOLERANCE,
      counts: new Int32Array(paths),
    }));
    const steps = [FAN_STEPS, ...marks.map(() => (markFans ? FAN_STEPS : 1))];
    this.bySteps = steps.map((count) => new Int32Array(paths * count));
    if (!boundaries) return;
    this.periodStarts = Float64Array.from(boundaries.slice(1, -1), (time) => time - from);
    this.byPeriods = new Int32Array((boundaries.length - 1) * steps.length * paths);
  }

  /** The period that holds the time `offset` after the origin. A time on a boundary belongs to the later one. */
  periodAt(offset: number): number {
    return this.periodStarts ? countBefore(this.periodStarts, offset, true) : 0;
  }

  /** Counts `events` events of one mark on `path`, at `offset` after the origin. */
  add(path: number, offset: number, mark: number, events = 1): void {
    this.addStep(this.bySteps[0], path, offset, events);
    this.addStep(this.bySteps[1 + mark], path, offset, events);
    if (!this.byPeriods) return;
    const first = this.periodAt(offset) * this.bySteps.length * this.paths + path;
    this.byPeriods[first] += events;
    this.byPeriods[first + (1 + mark) * this.paths] += events;
  }

  addMagnitude(path: number, magnitude: number): void {
    for (const { least, counts } of this.byMagnitudes) if (magnitude >= least) counts[path]++;
  }

  counted(): CountedPaths {
    const { byPeriods, paths } = this;
    const counts = this.bySteps.map((steps) => runningHistograms(steps, paths));
    const magnitudeCounts = this.byMagnitudes.map((threshold) => histogramOf(threshold.counts));
    const whole = { counts, ...(magnitudeCounts.length > 0 && { magnitudeCounts }) };
    if (!byPeriods) return whole;
    const series = this.bySteps.length;
    const periodCounts = Array.from({ length: byPeriods.length / series / paths }, (_, period) =>
      this.bySteps.map((_, index) => {
        const first = (period * series + index) * paths;
        return histogramOf(byPeriods.subarray(first, first + paths));
      }),
    );
    return { ...whole, periodCounts };
  }

  private addStep(counts: Int32Array, path: number, offset: number, events: number): void {
    const steps = counts.length / this.paths;
    counts[path * steps + Math.min(steps - 1, Math.floor((offset / this.layout.horizon) * steps))] += events;
  }
}

/** All of a forecast that follows from the counts of its paths. */
export function summarisePaths(
  batches: CountedPaths[],
  { from, horizon, marks, boundaries, magnitudes }: Omit<CountLayout, "markFans">,
  levels: number[],
): Omit<Forecast, "sequence" | "paths" | "cappedPaths"> {
  const [total, ...byMark] = addTables(batches.map(({ counts }) => counts));
  const atEnd = (steps: CountHistogram[]): CountForecast => countForecast(steps[steps.length - 1], levels);
  const periods =
    boundaries &&
    addTables(batches.map(({ periodCounts = [] }) => periodCounts)).map((series, period) =>
      periodForecast(boundaries[period], boundaries[period + 1], series, marks, levels),
    );
  return {
    from,
    to: from + horizon,
    ...atEnd(total),
    marks: byMark.map((steps, mark) => ({
      mark: marks[mark],
      ...atEnd(steps),
      ...(steps.length > 1 && { fan: fanOf(steps, levels) }),
    })),
    times: Array.from({ length: FAN_STEPS + 1 }, (_, step) => from + horizon * (step / FAN_STEPS)),
    fan: fanOf(total, levels),
    ...(periods && { periods }),
    ...(magnitudes && { magnitudes: magnitudeForecasts(magnitudes, batches, [total, ...byMark], levels) }),
  };
}

/** `series` holds the counts at each step, of the total and then of each mark. */
function magnitudeForecasts(
  plan: MagnitudePlan,
  batches: CountedPaths[],
  series: CountHistogram[][],
  levels: number[],
): Forecast["magnitudes"] {
  const [total, ...byMark] = series.map((steps) => steps[steps.length - 1]);
  if (plan.shares) return thinByMarks(plan, total, byMark, levels);
  const [counted] = addTables(batches.map(({ magnitudeCounts = [] }) => [magnitudeCounts]));
  return plan.thresholds.map((atLeast, row) => ({ atLeast, ...countForecast(counted[row], levels) }));
}

/** `series` holds the counts of the total, and then those of each mark. */
function periodForecast(
  from: number,
  to: number,
  series: CountHistogram[],
  marks: string[],
  levels: number[],
): PeriodForecast {
  const byMark = marks.map((mark, index) => ({ mark, ...countForecast(series[1 + index], levels) }));
  return { from, to, ...countForecast(series[0], levels), marks: byMark };
}

export function histogramOf(counts: Int32Array): CountHistogram {
  const histogram: CountHistogram = {};
  for (const count of counts) histogram[count] = (histogram[count] ?? 0) + 1;
  return histogram;
}

function countForecast(histogram: CountHistogram, levels: number[]): CountForecast {
  const paths = Object.values(histogram).reduce((sum, count) => sum + count, 0);
  return { count: summariseCounts(histogram, levels), probabilityOfAny: (paths - (histogram[0] ?? 0)) / paths };
}

function addTables(tables: CountHistogram[][][]): CountHistogram[][] {
  if (tables.length === 1) return tables[0];
  return tables[0].map((cells, row) =>
    cells.map((_, column) => {
      const histogram: CountHistogram = {};
      for (const table of tables) addHistogram(histogram, table[row][column]);
      return histogram;
    }),
  );
}

/** From counts in each step, [paths, steps], the histogram of the count so far at each step. */
function runningHistograms(counts: Int32Array, paths: number): CountHistogram[] {
  const histograms = Array.from({ length: counts.length / paths }, (): CountHistogram => ({}));
  for (let path = 0; path < paths; path++) {
    let total = 0;
    histograms.forEach((histogram, step) => {
      total += counts[path * histograms.length + step];
      histogram[total] = (histogram[total] ?? 0) + 1;
    });
  }
  return histograms;
}

function fanOf(steps: CountHistogram[], levels: number[]): Fan {
  const summaries = steps.map((histogram) => summariseCounts(histogram, levels));
  return {
    mean: [0, ...summaries.map(({ mean }) => mean)],
    quantiles: Object.fromEntries(
      levels.map((level) => [level, [0, ...summaries.map(({ quantiles }) => quantiles[level])]]),
    ),
  };
}
