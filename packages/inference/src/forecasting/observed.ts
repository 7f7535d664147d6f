import { countBefore, type EventLog, type EventSequence, MAGNITUDE_TOLERANCE, OTHER_MARK } from "@aftershock/events";
import type { PeriodForecast, TotalForecast } from "./results";

/** The events that really came in a span: all of them, and then those of each mark. Null where that is not known. */
type Counts = number[] | null;

/** What followed a forecast's origin, as plain JSON. */
export interface Observed {
  whole: Counts;
  periods?: Counts[];
  /** Of the whole, those that reach each threshold. */
  magnitudes?: number[];
}

type WithPeriods = PeriodForecast & Pick<TotalForecast, "periods" | "magnitudes">;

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
export function withObserved<Span extends WithPeriods>(
  forecast: Span,
  data: EventLog,
  sequences: EventSequence[],
  until = logRecordedUntil(data),
): Span {
  const { from, to, marks, periods } = forecast;
  const boundaries = periods && [from, ...periods.map((period) => period.to)];
  const thresholds = forecast.magnitudes?.map(({ atLeast }) => atLeast);
  const span = { from, to, boundaries, marks: marks.map(({ mark }) => mark), thresholds };
  return attachObserved(forecast, countObserved(span, data, sequences, until));
}

/** The first half of `withObserved`, for where the data are at hand and the forecast is not. */
export function countObserved(
  whole: { from: number; to: number; boundaries?: number[]; marks: string[]; thresholds?: number[] },
  data: EventLog,
  sequences: EventSequence[],
  until: number,
): Observed | undefined {
  if (until <= whole.from) return undefined;
  const { boundaries, marks: names } = whole;
  const placeOf = markPlaces(names, data);

  const count = (from: number, to: number): Counts => {
    if (to > until || data.unobserved?.some(({ start, end }) => start < to && end > from)) return null;
    const counts = new Array<number>(1 + names.length).fill(0);
    for (const { times, marks } of sequences) {
      // The whole is (from, to], and an event on a boundary inside it belongs to the period that it begins.
      const end = countBefore(times, to, to === whole.to);
      for (let event = countBefore(times, from, from === whole.from); event < end; event++) {
        const place = placeOf[marks[event]];
        if (place !== undefined) counts[1 + place]++;
        counts[0]++;
      }
    }
    return counts;
  };
  const periods = boundaries?.slice(1).map((to, period) => count(boundaries[period], to));
  const counts = count(whole.from, whole.to);
  const magnitudes = counts ? whole.thresholds?.map((least) => countReaching(sequences, whole, least)) : undefined;
  return { whole: counts, periods, magnitudes };
}

function countReaching(sequences: EventSequence[], { from, to }: { from: number; to: number }, least: number): number {
  return sequences.reduce((total, { times, magnitudes }) => {
    const within = magnitudes?.subarray(countBefore(times, from, true), countBefore(times, to, true));
    return total + (within?.filter((magnitude) => magnitude >= least - MAGNITUDE_TOLERANCE).length ?? 0);
  }, 0);
}

export function attachObserved<Span extends WithPeriods>(forecast: Span, observed?: Observed): Span {
  if (!observed) return forecast;
  const attach = <Part extends PeriodForecast>(span: Part, counts?: Counts): Part =>
    counts
      ? { ...span, observed: counts[0], marks: span.marks.map((mark, at) => ({ ...mark, observed: counts[1 + at] })) }
      : span;
  const periods = forecast.periods?.map((period, at) => attach(period, observed.periods?.[at]));
  const came = observed.magnitudes;
  const magnitudes = came && forecast.magnitudes?.map((reaching, at) => ({ ...reaching, observed: came[at] }));
  return { ...attach(forecast, observed.whole), ...(periods && { periods }), ...(magnitudes && { magnitudes }) };
}

/** Where each of a log's marks is counted among a forecast's `names`. One that is not there counts in the whole alone. */
export function markPlaces(names: string[], { marks }: EventLog): (number | undefined)[] {
  const places = new Map(names.map((name, index) => [name, index]));
  const fallback = names.length === 1 && !marks.includes(names[0]) ? 0 : places.get(OTHER_MARK);
  return marks.map((name) => places.get(name) ?? fallback);
}
