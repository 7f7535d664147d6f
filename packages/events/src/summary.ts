import { InputError, quoted } from "@aftershock/base";
import { countBefore } from "./columns";
import { timeRange } from "./describe";
import type { EventLog } from "./event-log";
import { type SampledEvent, type Stretch, thin } from "./thinning";

export interface SummaryOptions {
  /** The range of time, both ends included; by default from the first event to the last. */
  start?: number;
  end?: number;
  /** The id of the one sequence to look at. */
  sequence?: string;
  /** Bins of the rate: 200 by default, at most 2,000, and fewer with very many marks. */
  bins?: number;
  /** Cells along each side of the grid: 64 by default, at most 512. */
  gridSize?: number;
  /** Events in the sample: 2,000 by default, at most 50,000. */
  maxEvents?: number;
}

/** What charts need of a range of time, in a size that does not grow with the events. Times are on the log's clock. */
export interface LogSummary {
  start: number;
  end: number;
  events: number;
  markCounts: number[];
  /** counts: [mark][bin], where bin b begins at start + b · width. */
  rate: { start: number; width: number; counts: number[][] };
  /** Gaps within sequences, in bins of equal ratio between `edges`. Ties are counted apart, as `zeros`. */
  gaps: { edges: number[]; counts: number[]; zeros: number };
  /** The cells that hold events, each by the position of its centre. Absent without coordinates. */
  grid?: {
    xMin: number;
    xMax: number;
    yMin: number;
    yMax: number;
    size: number;
    cells: { x: number; y: number; count: number }[];
  };
  /** Events in time order: all of them if there are few, else evenly thinned but for the largest and the rarest. */
  sample: SampledEvent[];
}

const GAP_BINS = 40;
const MOST_RATE_CELLS = 200_000;

const clamp = (value: number, most: number): number => Math.max(1, Math.min(Math.floor(value) || 1, most));

export function summarizeLog(log: EventLog, options: SummaryOptions = {}): LogSummary {
  const sequences = log.sequences.filter(({ id }) => options.sequence === undefined || id === options.sequence);
  if (sequences.length === 0 && options.sequence !== undefined)
    throw new InputError(`There is no sequence ${quoted(options.sequence)}.`);
  const range = timeRange({ ...log, sequences });
  const start = options.start ?? Math.min(range?.start ?? 0, options.end ?? Number.POSITIVE_INFINITY);
  const end = options.end ?? Math.max(range?.end ?? 0, start);
  if (!(start <= end && Number.isFinite(end - start)))
    throw new InputError("The end of the range must not come before its start.");
  const stretches = sequences.map((sequence) => ({
    sequence,
    from: countBefore(sequence.times, start),
    to: countBefore(sequence.times, end, true),
  }));
  const events = stretches.reduce((sum, { from, to }) => sum + to - from, 0);

  const bins = clamp(options.bins ?? 200, Math.min(2000, Math.floor(MOST_RATE_CELLS / log.marks.length)));
  const width = (end - start || 1) / bins;
  const counts = log.marks.map(() => new Array<number>(bins).fill(0));
  for (const { sequence, from, to } of stretches) {
    const { times, marks } = sequence;
    for (let index = from; index < to; index++)
      counts[marks[index]][Math.min(bins - 1, Math.floor((times[index] - start) / width))]++;
  }
  const markCounts = counts.map((row) => row.reduce((sum, count) => sum + count, 0));
  const hasCoordinates = log.space !== undefined && log.space.kind !== "places";
  return {
    start,
    end,
    events,
    markCounts,
    rate: { start, width, counts },
    gaps: gapHistogram(stretches),
    grid: hasCoordinates ? positionGrid(stretches, clamp(options.gridSize ?? 64, 512)) : undefined,
    sample: thin(stretches, markCounts, clamp(options.maxEvents ?? 2000, 50_000)),
  };
}

function gapHistogram(stretches: Stretch[]): LogSummary["gaps"] {
  const eachGap = (visit: (gap: number) => void): void => {
    for (const { sequence, from, to } of stretches) {
      for (let index = from + 1; index < to; index++) visit(sequence.times[index] - sequence.times[index - 1]);
    }
  };
  const seen = { least: Number.POSITIVE_INFINITY, most: 0, zeros: 0 };
  eachGap((gap) => {
    if (gap === 0) seen.zeros++;
    else if (gap < seen.least) seen.least = gap;
    if (gap > seen.most) seen.most = gap;
  });
  const { least, zeros } = seen;
  if (seen.most === 0) return { edges: [], counts: [], zeros };
  const logLeast = Math.log(least);
  const step = Math.max(Math.log(seen.most) - logLeast, Math.LN2) / GAP_BINS;
  const counts = new Array<number>(GAP_BINS).fill(0);
  eachGap((gap) => {
    if (gap > 0) counts[Math.min(GAP_BINS - 1, Math.floor((Math.log(gap) - logLeast) / step))]++;
  });
  return { edges: Array.from({ length: GAP_BINS + 1 }, (_, edge) => least * Math.exp(edge * step)), counts, zeros };
}

function positionGrid(stretches: Stretch[], size: number): LogSummary["grid"] {
  const eachPosition = (visit: (x: number, y: number) => void): void => {
    for (const { sequence, from, to } of stretches) {
      const [xs, ys] = sequence.positions ?? [];
      for (let index = from; xs && index < to; index++)
        if (!Number.isNaN(xs[index])) visit(xs[index], ys ? ys[index] : 0);
    }
  };
  const box = {
    xMin: Number.POSITIVE_INFINITY,
    xMax: Number.NEGATIVE_INFINITY,
    yMin: Number.POSITIVE_INFINITY,
    yMax: Number.NEGATIVE_INFINITY,
  };
  eachPosition((x, y) => {
    box.xMin = Math.min(box.xMin, x);
    box.xMax = Math.max(box.xMax, x);
    box.yMin = Math.min(box.yMin, y);
    box.yMax = Math.max(box.yMax, y);
  });
  if (box.xMin > box.xMax) return undefined;
  const width = (box.xMax - box.xMin) / size;
  const height = (box.yMax - box.yMin) / size;
  const cellOf = (offset: number, step: number): number =>
    step > 0 ? Math.min(size - 1, Math.floor(offset / step)) : 0;
  const counts = new Uint32Array(size * size);
  eachPosition((x, y) => counts[cellOf(y - box.yMin, height) * size + cellOf(x - box.xMin, width)]++);
  const cells = Array.from(counts).flatMap((count, cell) =>
    count > 0
      ? [{ x: box.xMin + ((cell % size) + 0.5) * width, y: box.yMin + (Math.floor(cell / size) + 0.5) * height, count }]
      : [],
  );
  return { ...box, size, cells };
}
