import { timeRange } from "../describe";
import type { Clock, EventLog } from "../event-log";
import { describeTime } from "../time/calendar";
import { formatTime } from "../time/clock";
import {
  binCounts,
  binEdges,
  completenessByCurvature,
  fitGutenbergRichter,
  type GutenbergRichter,
} from "./gutenberg-richter";
import { MagnitudeTally } from "./tally";

/** A stretch of time in which a catalogue was about equally complete. */
export interface CompletenessPeriod<Time = number> {
  from: Time;
  to: Time;
  magnitude: number;
}

export interface Completeness<Time = number> extends GutenbergRichter {
  /** Set if completeness changes over time. `magnitude` is then no lower than any of theirs. */
  periods?: CompletenessPeriod<Time>[];
  /** The frequency–magnitude distribution: the events in each bin, by the magnitude at which it begins. */
  bins: { magnitude: number; events: number }[];
}

const SLICES = 200;
/** Shorter periods are those just after a large shock, when any catalogue misses events. */
const LEAST_PERIOD = { slices: 6, events: 30 };
/** How far two periods must differ: in standard deviations of their ranks, in their medians and in their completeness. */
const LEAST_CHANGE = { deviations: 5, median: 0.195, completeness: 0.295 };

/** The magnitude of completeness and the b-value. Undefined without ten magnitudes on a scale of earthquakes. */
export function findCompleteness(log: EventLog): Completeness | undefined {
  const tally = MagnitudeTally.of(log.sequences);
  const overall = fitGutenbergRichter(tally);
  if (!overall) return undefined;
  const periods = tally.events >= 2 * LEAST_PERIOD.events ? findPeriods(log) : [];
  const highest = Math.max(...periods.map(({ magnitude }) => magnitude));
  const law = periods.length > 1 ? (fitGutenbergRichter(tally, highest) ?? overall) : overall;
  const edges = binEdges(tally, law.step);
  const bins = binCounts(tally, edges).map((events, bin) => ({ magnitude: edges[bin], events }));
  return { ...law, ...(periods.length > 1 && { periods }), bins };
}

/** As JSON shows it: times on a clock of dates become ISO 8601 strings. */
export function datedCompleteness(completeness: Completeness, clock: Clock): Completeness<number | string> {
  const periods = completeness.periods?.map(({ from, to, magnitude }) => ({
    from: formatTime(from, clock),
    to: formatTime(to, clock),
    magnitude,
  }));
  return { ...completeness, ...(periods && { periods }) };
}

/** The warning for a catalogue whose completeness changes over time. */
export function describeChangingCompleteness(log: EventLog): string | undefined {
  const periods = findCompleteness(log)?.periods;
  if (!periods) return undefined;
  const day = (time: number): string => describeTime(time, log.clock).split(" ")[0];
  const magnitude = Math.max(...periods.map((period) => period.magnitude));
  const stages = periods.map(
    (period, index) => `${period.magnitude} ${index === 0 ? "at first" : `from about ${day(period.from)}`}`,
  );
  return (
    `The magnitude of completeness changes over time: it is ${stages.join(", and ")}. Small events are listed in some ` +
    `periods and missing in others, which a model takes for a change of rate. Keep the magnitudes of ${magnitude} ` +
    "or more with --where, or one period with --start and --end."
  );
}

/** Binary segmentation of equal slices of time, by the ranks of their magnitudes. */
function findPeriods(log: EventLog): CompletenessPeriod[] {
  const range = timeRange(log);
  const sharesClock = log.clock.kind === "date" || log.sequences.length === 1;
  if (!range || !sharesClock || range.end === range.start) return [];
  const width = (range.end - range.start) / SLICES;
  const slices = Array.from({ length: SLICES }, () => new MagnitudeTally());
  for (const { times, magnitudes = [] } of log.sequences) {
    for (let event = 0; event < magnitudes.length; event++) {
      slices[Math.min(SLICES - 1, Math.floor((times[event] - range.start) / width))].add(magnitudes[event]);
    }
  }
  const divide = (first: number, end: number): CompletenessPeriod[] => {
    const own = slices.slice(first, end);
    const cut = findChange(own);
    if (cut !== undefined) return [...divide(first, first + cut), ...divide(first + cut, end)];
    const magnitude = completenessByCurvature(MagnitudeTally.join(own));
    return [{ from: range.start + first * width, to: range.start + end * width, magnitude }];
  };
  return divide(0, SLICES);
}

/** How many of the slices come before a change of completeness, if there is one. */
function findChange(slices: MagnitudeTally[]): number | undefined {
  const whole = MagnitudeTally.join(slices);
  const earlier = new MagnitudeTally();
  let best = { cut: 0, shift: LEAST_CHANGE.deviations };
  for (let cut = 1; cut <= slices.length - LEAST_PERIOD.slices; cut++) {
    earlier.addAll(slices[cut - 1]);
    const fewer = Math.min(earlier.events, whole.events - earlier.events);
    if (cut < LEAST_PERIOD.slices || fewer < LEAST_PERIOD.events) continue;
    const shift = Math.abs(earlier.shiftWithin(whole));
    if (shift > best.shift) best = { cut, shift };
  }
  if (best.cut === 0) return undefined;
  const sides = [slices.slice(0, best.cut), slices.slice(best.cut)].map(MagnitudeTally.join);
  const [before, after] = sides.map(completenessByCurvature);
  const median = sides[1].quantile(0.5) - sides[0].quantile(0.5);
  const isLarge = Math.abs(median) > LEAST_CHANGE.median;
  return isLarge && Math.sign(median) * (after - before) > LEAST_CHANGE.completeness ? best.cut : undefined;
}
