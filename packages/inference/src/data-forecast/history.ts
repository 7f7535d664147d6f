import { type Clock, countBefore, LocalCalendar, type PeriodName, UNIT_MILLISECONDS } from "@aftershock/events";
import type { Stream } from "@aftershock/process/calendar";
import { countBetween, touchesSpans } from "./pooled-stream";
import type { ObservedPeriod } from "./results";

const LEAST_PERIODS = 24;
const MOST_PERIODS = 1000;
const HORIZONS = 4;
const LONGEST_HOURS: Record<PeriodName, number> = { hour: 1, day: 24, week: 168, month: 744 };

/** The counts of the latest whole periods up to `origin`: a few horizons' worth. */
export function recentHistory(
  stream: Stream,
  clock: Clock,
  origin: number,
  horizon: number,
  by?: PeriodName,
): ObservedPeriod[] {
  const { times, start, end, unobserved } = stream;
  const isObserved = ({ from, to }: ObservedPeriod): boolean =>
    !touchesSpans([...unobserved, { start: end, end: origin }], from, Math.min(to, origin));
  if (!by || clock.kind !== "date") {
    const periods = Array.from({ length: LEAST_PERIODS }, (_, index) => {
      const to = origin - (LEAST_PERIODS - 1 - index) * horizon;
      return { from: to - horizon, to, count: countBetween(times, to - horizon, to) };
    });
    return periods.filter((period) => period.from >= start && isObserved(period));
  }
  const calendar = new LocalCalendar(clock);
  const minute = UNIT_MILLISECONDS.minute / UNIT_MILLISECONDS[clock.unit];
  const length = 60 * minute * LONGEST_HOURS[by];
  const count = Math.min(MOST_PERIODS, Math.max(LEAST_PERIODS, Math.ceil((HORIZONS * horizon) / length)));
  const periods: ObservedPeriod[] = [];
  let from = calendar.nextBoundary(Math.max(start - minute, origin - (count + 1) * length), by);
  for (let to = calendar.nextBoundary(from, by); to <= origin + minute; to = calendar.nextBoundary(from, by)) {
    periods.push({ from, to, count: countBefore(times, to) - countBefore(times, from) });
    from = to;
  }
  return periods.filter(isObserved).slice(-count);
}
