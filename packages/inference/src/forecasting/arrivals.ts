import type { Random } from "@aftershock/base";
import { type EventSequence, UNIT_MILLISECONDS } from "@aftershock/events";
import { drawBinomial } from "@aftershock/numerics";

/** A past stretch as long as the horizon, with the sequences that began in it. */
export interface ArrivalWindow {
  start: number;
  sequences: EventSequence[];
}

const MOST_WINDOWS = 12;
const ENOUGH_WINDOWS = 3;
/** Sequences that were there all along first show in the early part of a log, so this share of it tells nothing. */
const SETTLING = 0.25;

/**
 * The latest stretches that are like the one after `origin`: whole weeks earlier if the data are long enough, or else
 * whole days or hours. The sequences are cut at `now`, and `unit` is the milliseconds in a unit of their clock.
 */
export function arrivalWindows(
  sequences: EventSequence[],
  { origin, now, horizon, unit }: { origin: number; now: number; horizon: number; unit: number },
  isObserved: (start: number, end: number) => boolean,
): ArrivalWindow[] {
  const filled = sequences.filter(({ times }) => times.length > 0);
  const first = filled.reduce((earliest, { times }) => Math.min(earliest, times[0]), now);
  const earliest = first + SETTLING * (now - first);
  const startsEvery = (stride: number): number[] => {
    const step = stride * Math.max(1, Math.round(horizon / stride / 4));
    const latest = origin - stride * Math.ceil((origin + horizon - now) / stride - 1e-9);
    const starts: number[] = [];
    for (let start = latest; start >= earliest && starts.length < MOST_WINDOWS; start -= step) {
      if (isObserved(start, start + horizon)) starts.push(start);
    }
    return starts;
  };
  const { week, day, hour, second } = UNIT_MILLISECONDS;
  let starts: number[] = [];
  for (const stride of [week, day, hour, second])
    if (starts.length < ENOUGH_WINDOWS) starts = startsEvery(stride / unit);
  return starts.map((start) => ({
    start,
    sequences: filled.filter(({ times }) => times[0] > start && times[0] <= start + horizon),
  }));
}

/** Replays one of the windows, each of its sequences once on average, so that a few windows give a smooth law. */
export function drawArrivals(
  windows: ArrivalWindow[],
  horizon: number,
  random: Random,
  onEvents: (offset: number, mark: number, events: number) => void,
): void {
  if (windows.length === 0) return;
  const { start, sequences } = windows[random.integer(windows.length)];
  for (const { times, marks } of sequences) {
    const copies = drawBinomial(sequences.length + 1, 1 / (sequences.length + 1), random);
    for (let event = 0; copies > 0 && times[event] <= start + horizon; event++) {
      onEvents(times[event] - start, marks[event], copies);
    }
  }
}
