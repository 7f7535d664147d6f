import type { Stream } from "@aftershock/process/calendar";
import { BURST_MEMORIES, LEVELS, RunningRates } from "./running-rates";
import type { StreamClock } from "./stream-clock";

/** The very latest events are counted over these shares of a horizon. */
const LATEST_SHARES = [1 / 8, 1 / 64];
/** The levels, the bursts, and the excess of the very latest events. */
export const PREDICTORS: number = LEVELS + BURST_MEMORIES.length + LATEST_SHARES.length;
const MOST_STEPS = 1200;
const LEAST_EVENTS = 300;

/** The stream as it looked from evenly spaced earlier origins, the oldest first. The last origin is the present. */
export interface PastOrigins {
  step: number;
  horizon: number;
  /** Those of the running rates, on the calendar's clock. */
  memories: number[];
  times: Float64Array;
  /** Rates of events on the calendar's clock, from each origin's own past: [origins, PREDICTORS]. */
  predictors: Float64Array;
  /** How many events each origin had seen. */
  seen: Float64Array;
  /** The variance of a step's count over its mean. */
  dispersion: number;
}

/** The time (origin + lead, origin + lead + horizon] after each origin. */
export interface Windows {
  length: number;
  exposures: Float64Array;
  /** For the origins whose window has ended, which come first. */
  counts: Float64Array;
  /** How many origins fall within one window's length. */
  overlap: number;
  /** The time between origins, in the unit of half-lives: a window's length, or a day if that is longer. */
  ageing: number;
}

/** How many independent windows of the present an origin's window is worth. */
export function worthOf({ counts, overlap, ageing }: Windows, origin: number, halfLife: number): number {
  return Math.exp((Math.LN2 * (origin - counts.length) * ageing) / halfLife) / overlap;
}

export function pastOrigins(stream: Stream, clock: StreamClock, horizon: number): PastOrigins {
  const { start, end } = stream;
  const step = stepOf(stream, clock, horizon);
  const size = Math.min(MOST_STEPS, Math.ceil((end - start) / step));
  const times = new Float64Array(size).map((_, origin) => end - (size - 1 - origin) * step);
  // An hour in which a day's events crowd is a long time on the calendar's clock.
  const ahead =
    horizon < 0.99 * (clock.day ?? 0) ? clock.exposureThrough(end + horizon) - clock.exposureThrough(end) : 0;
  const scale = Math.max(horizon, step, ahead);
  const rates = new RunningRates(scale, step);
  const { levels, bursts } = rates;
  const predictors = new Float64Array(size * PREDICTORS);
  const seen = times.map(clock.countThrough);
  const exposures = times.map(clock.exposureThrough);
  for (let origin = 0, cell = 0; origin < size; origin++) {
    const count = seen[origin] - (origin > 0 ? seen[origin - 1] : clock.countThrough(start));
    rates.add(count, exposures[origin] - (origin > 0 ? exposures[origin - 1] : clock.exposureThrough(start)));
    for (const level of levels) predictors[cell++] = level;
    for (const burst of bursts) predictors[cell++] = burst / scale;
    for (const share of LATEST_SHARES) {
      const since = Math.max(start, times[origin] - share * horizon);
      const due = levels[2] * (exposures[origin] - clock.exposureThrough(since));
      predictors[cell++] = (seen[origin] - clock.countThrough(since) - due) / scale;
    }
  }
  return { step, horizon, memories: rates.memories, times, predictors, seen, dispersion: rates.dispersion };
}

/**
 * A seventh of the horizon, or up to all of it to cover a long history, and always enough to reach many events. It is
 * in whole days or steps of the grid where those matter.
 */
function stepOf({ times, start, end }: Stream, { day, step }: StreamClock, horizon: number): number {
  const reach = (end - (times[times.length - LEAST_EVENTS] ?? start)) / MOST_STEPS;
  const span = end - start;
  const wanted = Math.max(Math.min(horizon / 7, span / 24), Math.min(horizon, span / MOST_STEPS), reach);
  if (day && horizon >= 0.99 * day && span >= 10 * day) return day * Math.max(1, Math.round(wanted / day));
  return step > 0 ? step * Math.ceil(wanted / step) : wanted;
}

export function windowsAfter(past: PastOrigins, clock: StreamClock, lead: number, horizon: number): Windows {
  const { times, step } = past;
  const exposures = times.map(
    (time) => clock.exposureThrough(time + lead + horizon) - clock.exposureThrough(time + lead),
  );
  const ended = Math.max(0, times.length - Math.ceil((lead + horizon) / step - 1e-6));
  const counts = times
    .slice(0, ended)
    .map((time) => clock.countThrough(time + lead + horizon) - clock.countThrough(time + lead));
  // Under a day, many windows are closed or quiet, so what they teach is forgotten by the day.
  const unit = Math.max(horizon, step, Math.min(clock.day ?? 0, (times.length * step) / 50));
  return { length: horizon, exposures, counts, overlap: Math.max(1, horizon / step), ageing: step / unit };
}
