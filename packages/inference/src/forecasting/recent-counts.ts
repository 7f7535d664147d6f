import { countBefore, type EventLog, UNIT_MILLISECONDS } from "@aftershock/events";
import { recordedUntil } from "./observed";

const STRETCHES = { least: 4, most: 10 };
/** A forecast is out of line if it differs from every recent count by this factor, and by more than chance. */
const FACTOR = 1.5;

/**
 * A stream's counts in the stretches as long as the horizon that lead up to `from`. There are none where the data are
 * short, or where a daily or weekly cycle could make those stretches unlike the next.
 */
export function recentCounts({ sequences, clock, unobserved = [] }: EventLog, from: number, horizon: number): number[] {
  if (sequences.length !== 1 || from > recordedUntil(sequences[0]) + horizon / 10) return [];
  const days = clock.kind === "date" ? (horizon * UNIT_MILLISECONDS[clock.unit]) / UNIT_MILLISECONDS.day : Infinity;
  if (days < 7 - 1e-6) return [];
  const [{ times, window }] = sequences;
  const counts: number[] = [];
  for (let to = from; to - horizon >= (window?.start ?? times[0]) && counts.length < STRETCHES.most; to -= horizon) {
    if (unobserved.some(({ start, end }) => start < to && end > to - horizon)) continue;
    counts.push(countBefore(times, to, true) - countBefore(times, to - horizon, true));
  }
  return counts.length >= STRETCHES.least ? counts : [];
}

/** A model that is chosen by the next event alone can drift far from the data over many events. */
export function outOfLineWarning(expected: number, recent: number[]): string | undefined {
  const least = Math.min(...recent);
  const most = Math.max(...recent);
  const exceeds = (high: number, low: number): boolean => high > FACTOR * low + 3 * Math.sqrt(low + 1);
  if (recent.length === 0 || !(exceeds(expected, most) || exceeds(least, expected))) return undefined;
  const [mean, low, high] = [expected, least, most].map((count) => Math.round(count).toLocaleString("en-US"));
  return (
    `The model expects ${mean} events, but the last ${recent.length} stretches of this length held ${low} to ${high}. ` +
    "Unless something has just changed, doubt the model: check it with backtest, or forecast with no model."
  );
}
