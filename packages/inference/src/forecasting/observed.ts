import { countBefore, type EventLog, type EventSequence, OTHER_MARK } from "@aftershock/events";
import type { PeriodForecast } from "./results";

/** The last time at which a sequence is known to have been recorded: its window's end, or else its last event. */
export function recordedUntil({ times, window }: EventSequence): number {
  return window?.end ?? times.at(-1) ?? window?.start ?? -Infinity;
}

/** The same for all of a log. */
export function logRecordedUntil({ sequences }: EventLog): number {
  return sequences.reduce((latest, sequence) => Math.max(latest, recordedUntil(sequence)), -Infinity);
}

/**
 * A forecast with what really followed in `sequences` of `data`, in all, by mark and by period. Counts are given only
 * for spans that end by `until` and hold no unobserved time.
 */
export function withObserved<Span extends PeriodForecast & { periods?: PeriodForecast[] }>(
  forecast: Span,
  data: EventLog,
  sequences: EventSequence[],
  until = logRecordedUntil(data),
): Span {
  if (until <= forecast.from) return forecast;
  const names = forecast.marks.map(({ mark }) => mark);
  const places = new Map(names.map((name, index) => [name, index]));
  const fallback = names.length === 1 && !data.marks.includes(names[0]) ? 0 : places.get(OTHER_MARK);
  const placeOf = data.marks.map((name) => places.get(name) ?? fallback);

  const observe = <Part extends PeriodForecast>(span: Part): Part => {
    const { from, to } = span;
    if (to > until || data.unobserved?.some(({ start, end }) => start < to && end > from)) return span;
    const byMark = names.map(() => 0);
    let observed = 0;
    for (const { times, marks } of sequences) {
      // The whole is (from, to], and an event on a boundary inside it belongs to the period that it begins.
      const end = countBefore(times, to, to === forecast.to);
      for (let event = countBefore(times, from, from === forecast.from); event < end; event++) {
        const place = placeOf[marks[event]];
        if (place !== undefined) byMark[place]++;
        observed++;
      }
    }
    return { ...span, observed, marks: span.marks.map((mark, index) => ({ ...mark, observed: byMark[index] })) };
  };
  return { ...observe(forecast), ...(forecast.periods && { periods: forecast.periods.map(observe) }) };
}
