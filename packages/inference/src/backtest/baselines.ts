import { type Clock, UNIT_MILLISECONDS } from "@aftershock/events";
import { mean, quantileOfSorted } from "@aftershock/numerics";
import { localDays, type Stream } from "@aftershock/process/calendar";
import { countBetween, touchesSpans } from "../data-forecast/pooled-stream";

/** A forecast of a count, at any levels. */
export type CountsAt = (levels: number[]) => { mean: number; quantiles: Record<string, number> };

export const BASELINES = ["seasonal-naive", "recent-quantile"] as const;

const RECENT_PERIODS = 12;
const PAST_ERRORS = 52;

/**
 * What a spreadsheet would say, from like periods: windows as long as the horizon, a whole number of weeks earlier.
 * `seasonal-naive` is the latest one's count, give or take the changes between earlier ones, and `recent-quantile` takes
 * the quantiles of the last twelve. `stream` holds nothing after the origin.
 */
export function baselinesAt(
  stream: Stream,
  clock: Clock,
  origin: number,
  horizon: number,
): Record<(typeof BASELINES)[number], CountsAt> {
  const counts = likePeriods(stream, clock, origin, horizon);
  return { "seasonal-naive": giveOrTake(counts), "recent-quantile": fromSample(counts.slice(0, RECENT_PERIODS)) };
}

/** The first of some counts, the latest first, give or take the changes between them. */
export function giveOrTake(counts: number[]): CountsAt {
  const changes = counts.slice(1).map((count, index) => Math.abs(count - counts[index]));
  const naive = [0, ...changes, ...changes.map((change) => -change)].map((change) => Math.max(0, counts[0] + change));
  return fromSample(naive, counts[0]);
}

export function fromSample(sample: number[], centre = mean(sample)): CountsAt {
  const sorted = sample.toSorted((a, b) => a - b);
  return (levels) => ({
    mean: centre,
    quantiles: Object.fromEntries(levels.map((level) => [level, quantileOfSorted(sorted, level)])),
  });
}

/** The counts of like periods, the latest first. With too few weeks they are whole days apart, or else adjoin. */
function likePeriods(
  { times, start, end, unobserved }: Stream,
  clock: Clock,
  origin: number,
  horizon: number,
): number[] {
  const days = clock.kind === "date" ? localDays(clock) : undefined;
  const day = clock.kind === "date" ? UNIT_MILLISECONDS.day / UNIT_MILLISECONDS[clock.unit] : Number.NaN;
  const lag = [7, 1]
    .map((season) => season * Math.ceil(horizon / day / season - 1e-9))
    .find((length) => 2 * length * day <= end - start);
  const earlier = (time: number, periods: number): number =>
    days && lag ? days.timeAt(days.positionAt(time) - periods * lag) : time - periods * horizon;
  const counts: number[] = [];
  for (let back = 1; counts.length <= PAST_ERRORS && back < 10_000 && earlier(origin, back) >= start; back++) {
    const from = earlier(origin, back);
    const to = earlier(origin + horizon, back);
    if (to <= end + 1e-9 * horizon + (day || 0) / 24 && !touchesSpans(unobserved, from, to))
      counts.push(countBetween(times, from, to));
  }
  return counts.length > 0 ? counts : [(times.length * horizon) / (end - start)];
}
