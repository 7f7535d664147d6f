import { type EventLog, type EventSequence, scoredSpan } from "@aftershock/events";
import { countScored, type ScoredCounts, UNSEEN_COUNT } from "../training-counts";
import { Cycle } from "./cycle";
import { createKernel, EXPONENT_RANGE } from "./kernel-families";
import { HawkesLayout } from "./layout";
import { hawkesLikelihood } from "./likelihood";

/** A fit's parameters, its data and their bounds. */
export interface SearchSpace {
  layout: HawkesLayout;
  train: EventLog;
  counts: ScoredCounts;
  lower: Float64Array;
  upper: Float64Array;
}

/** A compact kernel is kept so narrow that it reaches this many earlier events on average, and the cost is linear. */
export const MOST_IN_REACH = 100;
const PILOT_EVENTS = 20_000;

/** `timescale` holds the kernel's time scale fixed, unless it is 0. */
export function searchSpace(
  layout: HawkesLayout,
  train: EventLog,
  counts: ScoredCounts,
  timescale: number,
): SearchSpace {
  const lower = new Float64Array(layout.size);
  const upper = new Float64Array(layout.size).fill(Number.POSITIVE_INFINITY);
  for (let row = 0; row < layout.shapeStart; row += layout.width) {
    lower.fill(UNSEEN_COUNT / counts.exposure, row, row + layout.cycle.knots);
  }
  const shortest = (1e-6 * counts.exposure) / counts.events;
  for (let component = 0; component < layout.components; component++) {
    const index = layout.timescaleIndex(component);
    lower[index] = Math.log(timescale || shortest);
    upper[index] = Math.log(timescale || longestTimescale(layout, train, shortest, counts.longest));
    if (layout.shapeSize > 1) [lower[index + 1], upper[index + 1]] = EXPONENT_RANGE.map(Math.log);
  }
  return { layout, train, counts, lower, upper };
}

/** Half of each mark's events are background, and the other half are triggered by all marks alike. */
export function neutralStart({ layout, counts, lower, upper }: SearchSpace, timescale: number): Float64Array {
  const point = new Float64Array(layout.size);
  for (const [mark, count] of counts.byMark.entries()) {
    const row = mark * layout.width;
    point.fill(count / (2 * counts.events * layout.components), row, row + layout.width);
    point.fill(count / (2 * counts.exposure), row, row + layout.cycle.knots);
  }
  for (let component = 0; component < layout.components; component++) {
    const index = layout.timescaleIndex(component);
    const spread = 10 ** (component - (layout.components - 1) / 2);
    point[index] = Math.log(timescale * spread * (layout.kernel === "half-sine" ? 2 : 1));
    if (layout.shapeSize > 1) point[index + 1] = Math.log(1.5);
  }
  return point.map((entry, index) => Math.min(Math.max(entry, lower[index]), upper[index]));
}

/**
 * A start near the best of the likelihood's peaks. It is concave in the coefficients but can have several peaks in the
 * time scale, so a grid of those is tried on a sample, each with a few steps of expectation-maximisation.
 */
export async function pilotStart(space: SearchSpace, pace: () => Promise<void>): Promise<Float64Array> {
  const { layout, counts, lower, upper } = space;
  const sample = sampleEvents(space.train, PILOT_EVENTS);
  const meanGap = counts.exposure / counts.events;
  let best = { timescale: meanGap, value: Number.NEGATIVE_INFINITY };
  if (lower[layout.shapeStart] < upper[layout.shapeStart]) {
    const simple = new HawkesLayout("exponential", layout.markCount, 1, new Cycle());
    const pilotSpace = searchSpace(simple, sample, counts, 0);
    for (let timescale = meanGap / 1024; timescale < Math.min(300 * meanGap, counts.longest); timescale *= 4) {
      const { value } = await maximiseExpectation(pilotSpace, sample, neutralStart(pilotSpace, timescale), 5, pace);
      if (value > best.value) best = { timescale, value };
    }
  }
  return (await maximiseExpectation(space, sample, neutralStart(space, best.timescale), 8, pace)).point;
}

/** About `most` scored events of a log: evenly spaced sequences, or stretches of long ones. */
export function sampleEvents(log: EventLog, most: number): EventLog {
  const stride = Math.ceil(countScored(log).events / most);
  if (stride <= 1) return log;
  const stretch = Math.ceil(most / 8);
  const pieces = log.sequences.flatMap((sequence): EventSequence[] => {
    const span = scoredSpan(sequence);
    if (!span) return [];
    if (sequence.times.length <= stretch) return [sequence];
    return Array.from({ length: Math.ceil((sequence.times.length - span.first) / stretch) }, (_, piece) => {
      const first = span.first + piece * stretch;
      const from = Math.max(first - Math.ceil(stretch / 8), 0);
      const times = sequence.times.subarray(from, first + stretch);
      const marks = sequence.marks.subarray(from, first + stretch);
      return { id: sequence.id, times, marks, history: first - from };
    });
  });
  return { ...log, sequences: pieces.filter((_, piece) => piece % stride === 0) };
}

/** Each step gives every coefficient the events that it is expected to have caused, over its exposure. */
async function maximiseExpectation(
  { layout, lower }: SearchSpace,
  sample: EventLog,
  point: Float64Array,
  steps: number,
  pace: () => Promise<void>,
): Promise<{ point: Float64Array; value: number }> {
  let value = Number.NEGATIVE_INFINITY;
  for (let step = 0; step < steps; step++) {
    const likelihood = await hawkesLikelihood({ layout, point }, sample.sequences, pace);
    value = likelihood.value;
    for (let index = 0; index < layout.shapeStart; index++) {
      const exposure = likelihood.exposure[index % layout.width];
      const growth = exposure > 0 ? 1 + likelihood.gradient[index] / exposure : 0;
      // A mark that the sample lacks must not start at 0, which would be far from its optimum on the whole data.
      point[index] = Math.max(point[index] * Math.max(growth, exposure > 0 ? 0.5 : 0), lower[index]);
    }
  }
  return { point, value };
}

function longestTimescale(layout: HawkesLayout, train: EventLog, shortest: number, longest: number): number {
  const unit = createKernel(layout.kernel, 1, 2);
  if (unit.kind === "mixture") return longest;
  const events = train.sequences.reduce((sum, { times }) => sum + times.length, 0);
  const allowed = MOST_IN_REACH * Math.max(events, 20_000);
  if (pairsWithin(train, longest * unit.reach) <= allowed) return longest;
  let low = shortest;
  let high = longest;
  while (high > 1.05 * low) {
    const middle = Math.sqrt(low * high);
    if (pairsWithin(train, middle * unit.reach) <= allowed) low = middle;
    else high = middle;
  }
  return low;
}

function pairsWithin(log: EventLog, reach: number): number {
  let pairs = 0;
  for (const { times } of log.sequences) {
    for (let index = 0, oldest = 0; index < times.length; index++) {
      while (times[index] - times[oldest] > reach) oldest++;
      pairs += index - oldest;
    }
  }
  return pairs;
}
