import type { Stream } from "@aftershock/process/calendar";
import type { StreamClock } from "./stream-clock";

/** The memories of the running rates, in horizons. */
const SHORTEST_MEMORY = 0.5;
const MEMORY_RATIO = 3.5;
export const LEVELS = 6;
/** Bursts are remembered for these numbers of horizons. */
const BURST_MEMORIES = [0.15, 1];
/** The very latest events are counted over these shares of a horizon. */
const LATEST_SHARES = [1 / 8, 1 / 64];
export const PREDICTORS: number = LEVELS + BURST_MEMORIES.length + LATEST_SHARES.length;
/** A step's count beyond this many standard deviations above the level is a burst, and does not raise the level. */
const BURST_DEVIATIONS = 2.5;
const MOST_STEPS = 1200;
const LEAST_EVENTS = 300;

/** The stream as it looked from evenly spaced earlier origins, the oldest first. The last origin is the present. */
export interface PastOrigins {
  step: number;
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
  exposures: Float64Array;
  /** For the origins whose window has ended, which come first. */
  counts: Float64Array;
  /** How many origins fall within one window's length. */
  overlap: number;
}

export function pastOrigins(stream: Stream, clock: StreamClock, horizon: number): PastOrigins {
  const { start, end } = stream;
  const step = stepOf(stream, clock, horizon);
  const size = Math.min(MOST_STEPS, Math.ceil((end - start) / step));
  const times = new Float64Array(size).map((_, origin) => end - (size - 1 - origin) * step);
  const scale = Math.max(horizon, step);
  const memories = Array.from({ length: LEVELS }, (_, level) => scale * SHORTEST_MEMORY * MEMORY_RATIO ** level);
  const events = new Float64Array(LEVELS);
  const exposures = new Float64Array(LEVELS);
  const bursts = new Float64Array(BURST_MEMORIES.length);
  const predictors = new Float64Array(size * PREDICTORS);
  const seen = new Float64Array(size);
  let lastCount = clock.countThrough(start);
  let lastExposure = clock.exposureThrough(start);
  const spread = { squares: 1, weight: 0.5 };

  for (const [origin, time] of times.entries()) {
    seen[origin] = clock.countThrough(time);
    const through = clock.exposureThrough(time);
    const count = seen[origin] - lastCount;
    const exposure = through - lastExposure;
    const row = origin * PREDICTORS;
    let kept = count;
    if (origin >= 8) {
      const before = row - PREDICTORS;
      const due = (exposure * (predictors[before + 1] + predictors[before + 3])) / 2;
      const deviation = Math.sqrt(((due + 0.3) * spread.squares) / spread.weight);
      kept = Math.min(count, due + BURST_DEVIATIONS * deviation + 1);
      const weight = due / (due + 0.3);
      spread.squares = 0.98 * spread.squares + (kept - due) ** 2 / (due + 0.3);
      spread.weight = 0.98 * spread.weight + weight + 1e-6;
    }
    let slower = 0;
    for (let level = LEVELS - 1; level >= 0; level--) {
      const decay = Math.exp(-exposure / memories[level]);
      // The first step holds all earlier history, which may be long.
      const share = exposure > 1e-9 * scale ? ((1 - decay) * memories[level]) / exposure : 1;
      events[level] = events[level] * decay + kept * share;
      exposures[level] = exposures[level] * decay + exposure * share;
      const rate = (events[level] + (level === LEVELS - 1 ? 0.5 : 0)) / exposures[level];
      slower = exposures[level] > 1e-9 * scale ? rate : slower;
      predictors[row + level] = slower;
    }
    for (const [index, memory] of BURST_MEMORIES.entries()) {
      bursts[index] = bursts[index] * Math.exp(-step / (memory * scale)) + count - kept;
      predictors[row + LEVELS + index] = bursts[index] / scale;
    }
    for (const [index, share] of LATEST_SHARES.entries()) {
      const since = Math.max(start, time - share * horizon);
      const due = predictors[row + 2] * (through - clock.exposureThrough(since));
      predictors[row + PREDICTORS - 1 - index] = (seen[origin] - clock.countThrough(since) - due) / scale;
    }
    lastCount = seen[origin];
    lastExposure = through;
  }
  return { step, memories, times, predictors, seen, dispersion: spread.squares / spread.weight };
}

/** A seventh of the horizon, in whole days or steps of the grid where those matter, and enough to reach many events. */
function stepOf({ times, start, end }: Stream, { day, step }: StreamClock, horizon: number): number {
  const reach = (end - (times[times.length - LEAST_EVENTS] ?? start)) / MOST_STEPS;
  const wanted = Math.max(Math.min(horizon / 7, (end - start) / 24), reach);
  if (day && horizon >= 0.99 * day && end - start >= 10 * day) return day * Math.max(1, Math.round(wanted / day));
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
  return { exposures, counts, overlap: Math.max(1, horizon / step) };
}
