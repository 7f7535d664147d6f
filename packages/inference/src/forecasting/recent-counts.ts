import { quoted } from "@aftershock/base";
import { countBefore, type EventLog, UNIT_MILLISECONDS } from "@aftershock/events";
import { argMax } from "@aftershock/numerics";
import { countObserved, recordedUntil } from "./observed";
import type { PeriodForecast } from "./results";

const STRETCHES = { least: 4, most: 10 };
/** A forecast is out of line if it differs from every recent count by this factor, and by more than chance. */
const FACTOR = 1.5;
const MIX_FACTOR = 3;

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

/** One stream's events in the last horizon before `from`: all of them, and then those of each of `marks`. */
export function latestCounts(data: EventLog, from: number, horizon: number, marks: string[]): number[] | undefined {
  if (data.sequences.length !== 1) return undefined;
  return countObserved({ from: from - horizon, to: from, marks }, data, data.sequences, from)?.whole ?? undefined;
}

/** Names the mark whose share has lately been furthest above the one that the model gives it, if that is far. */
export function markMixWarning({ count, marks }: PeriodForecast, [total, ...latest]: number[]): string | undefined {
  const excesses = marks.map((mark, index) => {
    const expected = (total * mark.count.mean) / count.mean;
    return latest[index] - (MIX_FACTOR * expected + 5 * Math.sqrt(expected + 4));
  });
  const worst = argMax(excesses);
  if (!(excesses[worst] > 0)) return undefined;
  const [seen, given] = [latest[worst] / total, marks[worst].count.mean / count.mean].map((share) =>
    Math.round(100 * share),
  );
  return (
    `The mark ${quoted(marks[worst].mark)} made up ${seen}% of the latest events, but the model gives it ${given}%. ` +
    "If the mix of marks has changed, forecast with no model, which follows that."
  );
}
