import { countBefore } from "../columns";
import { type Clock, countEvents, type EventLog, type TimeSpan } from "../event-log";
import { LocalCalendar, wallText } from "../time/calendar";
import { formatDuration } from "../time/clock";
import { unobservedBefore } from "./observed-pieces";
import { detectResolution, type Resolution } from "./resolution";

/** A long silence between stretches of steady recording. */
export interface Outage extends TimeSpan {
  /** How many events it would hold at the lower of the rates just before and just after it. */
  expected: number;
}

export interface Burst extends TimeSpan {
  events: number;
  /** Its share of all events. */
  share: number;
}

const MOST_OUTAGES = 5;
/** An outage is this many times longer than any ordinary gap, which nights and weekends are not. */
const OUTAGE_RATIO = 4;
const LEAST_MISSING_EVENTS = 30;
/** The gaps on each side of an outage that give the rate there. */
const NEIGHBOURS = 20;
/** A burst holds at least this many events and this share of all, in at most this share of the time. */
const BURST = { events: 50, share: 0.2, time: 0.005 };

/** The times of a log that is one stream, or of sequences that share a calendar. Other logs have no common time. */
export function streamTimes(log: EventLog): Float64Array | undefined {
  if (log.sequences.length === 1) return log.sequences[0].times;
  if (log.clock.kind !== "date") return undefined;
  const pooled = new Float64Array(countEvents(log));
  let filled = 0;
  for (const { times } of log.sequences) {
    pooled.set(times, filled);
    filled += times.length;
  }
  return pooled.sort();
}

/** Gaps too long to be chance, which suggest that nothing was being recorded. Unobserved spans do not count. */
export function findOutages(log: EventLog, resolution?: Resolution): Outage[] {
  const times = streamTimes(log);
  if (!times || times.length < 2 * NEIGHBOURS + 2) return [];
  const unobserved = unobservedBefore(log.unobserved ?? []);
  const gaps = times.subarray(1).map((time, gap) => time - times[gap] - unobserved(time) + unobserved(times[gap]));
  const longest = longestOf(gaps, MOST_OUTAGES + 1);
  const count = longest.findLastIndex((gap, rank) => gaps[gap] > OUTAGE_RATIO * (gaps[longest[rank + 1]] ?? Infinity));
  if (count < 0) return [];

  const { step, rounded } = resolution ?? detectResolution(log);
  const least = rounded ? step : 0;
  const candidates = longest.slice(0, count + 1).sort((a, b) => a - b);
  const usualGap = (gap: number, side: 1 | -1): number => {
    let total = 0;
    for (let other = gap + side, seen = 0; seen < NEIGHBOURS; other += side) {
      if (other < 0 || other >= gaps.length) return Infinity;
      if (candidates.includes(other)) continue;
      total += gaps[other];
      seen++;
    }
    return Math.max(total, least) / NEIGHBOURS;
  };
  return candidates.flatMap((gap) => {
    const before = usualGap(gap, -1);
    const after = usualGap(gap, 1);
    const expected = gaps[gap] / Math.max(before, after);
    const start = times[gap] + Math.max(before / 2, least);
    const end = times[gap + 1] - (least > after / 2 ? 0 : after / 2);
    return expected >= LEAST_MISSING_EVENTS && start < end ? [{ start, end, expected }] : [];
  });
}

/** A moment that holds so many of the events that it rules any fit. */
export function findBurst(log: EventLog): Burst | undefined {
  const times = streamTimes(log);
  if (!times || times.length < 2 * BURST.events) return undefined;
  const span = times[times.length - 1] - times[0];
  // The run of events that most exceeds the least rate that such a burst can have, by Kadane's algorithm.
  const rate = (BURST.share * times.length) / (BURST.time * span);
  let best = { first: 0, last: 0, excess: 0 };
  for (let last = 1, first = 0, excess = 0; last < times.length; last++) {
    excess += 1 - rate * (times[last] - times[last - 1]);
    if (excess < 0) {
      first = last;
      excess = 0;
    }
    if (excess > best.excess) best = { first, last, excess };
  }
  const start = times[best.first];
  const end = times[best.last];
  const events = countBefore(times, end, true) - countBefore(times, start);
  const share = events / times.length;
  const isBurst = events >= BURST.events && share >= BURST.share && end - start <= BURST.time * span;
  return isBurst ? { start, end, events, share } : undefined;
}

/** Warnings that name a log's outages and its burst, each with the flag that leaves it out. */
export function describeIrregularities(log: EventLog, resolution?: Resolution): string[] {
  const warnings = findOutages(log, resolution).map((outage) => describeOutage(outage, log.clock));
  const burst = findBurst(log);
  if (!burst) return warnings;
  const [from, to] = roundedEnds(burst, log.clock, "outwards");
  const length = burst.end > burst.start ? `in ${formatDuration(burst.end - burst.start, log.clock)}` : "at once";
  return [
    ...warnings,
    `One burst holds ${Math.round(100 * burst.share)}% of the events: ${burst.events.toLocaleString("en-US")} ${length}, ` +
      `from ${from}. A model that learns from it expects more like it, and its forecasts can be far too high. ` +
      `If it will not recur, leave it out with --unobserved ${from}..${to}.`,
  ];
}

export function describeOutage(outage: Outage, clock: Clock): string {
  const [from, to] = roundedEnds(outage, clock, "inwards");
  return (
    `There is a gap of ${formatDuration(outage.end - outage.start, clock)} with no events, from ${from} to ${to}, ` +
    `where about ${Number(outage.expected.toPrecision(2)).toLocaleString("en-US")} would be usual. It is taken for a ` +
    `real silence. If nothing was being recorded, leave it out with --unobserved ${from}..${to}.`
  );
}

/** The indices of the `count` largest values, largest first. */
function longestOf(gaps: Float64Array, count: number): number[] {
  const longest: number[] = [];
  for (let gap = 0; gap < gaps.length; gap++) {
    if (longest.length === count && gaps[gap] <= gaps[longest[count - 1]]) continue;
    longest.push(gap);
    longest.sort((a, b) => gaps[b] - gaps[a]).splice(count);
  }
  return longest;
}

/** The ends of a span as a person would type them: local times or numbers, to about a hundredth of its length. */
export function roundedEnds({ start, end }: TimeSpan, clock: Clock, direction: "inwards" | "outwards"): string[] {
  const round = (from: number, to: number, step: number): number[] =>
    direction === "inwards"
      ? [Math.ceil(from / step) * step, Math.floor(to / step) * step]
      : [Math.floor(from / step) * step, (Math.floor(to / step) + 1) * step];
  if (clock.kind === "number") {
    const step = 10 ** Math.floor(Math.log10((end - start || 1e-6 * Math.abs(start) || 1) / 100));
    return round(start, end, step).map((time) => String(Number(time.toPrecision(15))));
  }
  const calendar = new LocalCalendar(clock);
  const from = calendar.wallAt(start);
  const to = calendar.wallAt(end);
  const step = [60_000, 1000].find((length) => 100 * length <= to - from) ?? (direction === "inwards" ? 1 : 1000);
  return round(from, to, step).map(wallText);
}
