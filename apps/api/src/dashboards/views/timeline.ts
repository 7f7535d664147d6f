import {
  type Clock,
  countBefore,
  type EventLog,
  LocalCalendar,
  type PeriodName,
  periodBoundaries,
  UNIT_MILLISECONDS,
} from "@aftershock/events";

/** The periods that a panel counts events in. Period i is [edges[i], edges[i + 1]), on the data's clock. */
export interface Timeline {
  edges: number[];
  /** The first period that is forecast. */
  origin: number;
  /** The period that holds `standpoint`, which is still under way. */
  current: number;
  /** The present, or the latest event if the data are a record of the past or have no dates. */
  standpoint: number;
  isPresent: boolean;
  /** Undefined where the periods are of one length and follow no calendar. */
  by?: PeriodName;
}

export interface Extent {
  clock: Clock;
  start: number;
  end: number;
  events: number;
}

const { second: SECOND, minute: MINUTE, hour: HOUR, day: DAY } = UNIT_MILLISECONDS;

/** In periods: how many precede the forecast, how many of it have passed, and how many lie ahead. */
const SHAPES = {
  hour: { length: HOUR, history: 24, passed: 24, ahead: 12 },
  day: { length: DAY, history: 21, passed: 7, ahead: 7 },
  week: { length: 7 * DAY, history: 20, passed: 6, ahead: 4 },
  month: { length: 30.5 * DAY, history: 20, passed: 4, ahead: 3 },
};
const EVEN_SHAPE = { history: 24, passed: 3 };
const SHORT_LENGTHS = [SECOND, 5 * SECOND, 15 * SECOND, MINUTE, 5 * MINUTE, 15 * MINUTE];
const SHORTEST_CALENDAR_SPAN = 6 * HOUR;

/** `now` is in milliseconds. With no `by`, the period is the shortest that usually holds a few events. */
export function timelineOf(extent: Extent, now: number, by: PeriodName | undefined = usualPeriod(extent)): Timeline {
  const { clock, start, end } = extent;
  if (clock.kind === "number") return evenTimeline(extent, roundLength((end - start || 1) / 30), end);
  const unit = UNIT_MILLISECONDS[clock.unit];
  const standpointWithin = (reach: number) => (now / unit > end && now - end * unit < reach ? now / unit : end);
  if (!by) {
    const length = SHORT_LENGTHS.findLast((each) => each <= ((end - start) * unit) / 12) ?? SECOND;
    return evenTimeline(extent, length / unit, standpointWithin(EVEN_SHAPE.history * length));
  }
  const { length, history, passed, ahead } = SHAPES[by];
  const standpoint = standpointWithin((history + passed) * length);
  const from = standpoint - ((history + passed + 1) * length) / unit;
  const whole = periodBoundaries(from, standpoint + ((ahead + 1) * length) / unit, by, clock).slice(1, -1);
  const first = whole.findLastIndex((edge) => edge <= start);
  const edges = whole.slice(Math.max(0, first));
  const current = edges.findLastIndex((edge) => edge <= standpoint);
  // A short history is left mostly to learn from.
  const origin = current - Math.min(passed, Math.floor(((standpoint - start) * unit) / length / 4));
  return { edges, origin, current, standpoint, isPresent: standpoint > end, by };
}

function usualPeriod({ clock, start, end, events }: Extent): PeriodName | undefined {
  if (clock.kind === "number") return undefined;
  const span = (end - start) * UNIT_MILLISECONDS[clock.unit];
  if (span < SHORTEST_CALENDAR_SPAN) return undefined;
  const calendar = new LocalCalendar(clock);
  const hasHours = [start, end].some((time) => calendar.wallAt(time) % DAY !== 0);
  const fits = (name: PeriodName) => {
    const { length } = SHAPES[name];
    return (events * length) / span >= 2 || span < 96 * length;
  };
  return (["hour", "day", "week"] as const).find((name) => fits(name) && (name !== "hour" || hasHours)) ?? "month";
}

function evenTimeline({ start, end }: Extent, length: number, standpoint: number): Timeline {
  const last = Math.floor(standpoint / length);
  const current = Math.min(EVEN_SHAPE.history + EVEN_SHAPE.passed, last - Math.floor(start / length));
  const edges = Array.from({ length: current + 2 }, (_, index) => (last - current + index) * length);
  // Rounding must not leave the standpoint outside its own period.
  edges[current] = Math.min(edges[current], standpoint);
  const origin = current - Math.min(EVEN_SHAPE.passed, Math.floor(current / 4));
  return { edges, origin, current, standpoint, isPresent: standpoint > end };
}

/** The greatest of 1, 2 and 5 times a power of ten that is not above `length`. */
function roundLength(length: number): number {
  const power = 10 ** Math.floor(Math.log10(length));
  return power * ([5, 2].find((step) => step * power <= length) ?? 1);
}

/** The events of all sequences in [from, to). */
export function countBetween({ sequences }: EventLog, from: number, to: number): number {
  return sequences.reduce((sum, { times }) => sum + countBefore(times, to) - countBefore(times, from), 0);
}

const PAUSE_EVENTS = 2000;

/** The longest gap between the latest events of all sequences together, in seconds. Undefined without dates. */
export function longestPause({ sequences, clock }: EventLog): number | undefined {
  if (clock.kind === "number") return undefined;
  const tails = sequences.map(({ times }) => times.subarray(-PAUSE_EVENTS));
  const pooled = new Float64Array(tails.reduce((sum, tail) => sum + tail.length, 0));
  let filled = 0;
  for (const tail of tails) {
    pooled.set(tail, filled);
    filled += tail.length;
  }
  const latest = pooled.sort().subarray(-PAUSE_EVENTS);
  const longest = latest.reduce((most, time, index) => Math.max(most, time - latest[Math.max(0, index - 1)]), 0);
  return (longest * UNIT_MILLISECONDS[clock.unit]) / SECOND;
}
