/** The units that dates can be counted in. */
export const TIME_UNITS = ["millisecond", "second", "minute", "hour", "day", "week", "year"] as const;
export type TimeUnit = (typeof TIME_UNITS)[number];

/** What a time means: a plain number, or a count of `unit`s since 1970-01-01T00:00:00Z. */
export type Clock =
  | { kind: "number" }
  | {
      kind: "date";
      unit: TimeUnit;
      /**
       * The zone of the data's calendar, absent where none was given: an IANA name, or an offset such as "+05:30" that
       * has no such name. It never changes which instant a time is.
       */
      zone?: string;
      /** Whose public holidays apply, as a country and perhaps its parts: "CA-ON". */
      holidays?: string;
    };

/** What a position means. Geographic positions are longitude, then latitude, in degrees. */
export type Space =
  | { kind: "euclidean"; dimensions: 1 | 2 | 3 }
  | { kind: "geographic"; dimensions: 2 | 3 }
  /** Discrete places: the one coordinate is an index into `places`. */
  | { kind: "places"; dimensions: 1; places: string[] };

/** The time [start, end] during which events were recorded. Either end may be unknown. */
export interface ObservationWindow {
  start?: number;
  end?: number;
}

/** The time [start, end). */
export interface TimeSpan {
  start: number;
  end: number;
}

/** Numbers, NaN where one is missing, or categories, "" where one is missing. */
export interface NamedColumn {
  name: string;
  values: Float64Array | string[];
}

/** Values that change over time, such as the weather. Row r holds from `starts[r]` until the next row or `end`. */
export interface CovariateTable {
  /** What messages call it. */
  name: string;
  /** Its id, where a server keeps it. */
  id?: string;
  /** Ascending, on the clock of the events. */
  starts: Float64Array;
  end: number;
  /** Set if it has a row only where something changes, so that its last values are the best guess after `end`. */
  holdsOn?: boolean;
  columns: NamedColumn[];
}

/** One stream of events, as columns of equal length. The columns are never changed in place. */
export interface EventSequence {
  id: string;
  /** Ascending; ties keep the order of the file. */
  times: Float64Array;
  /** Indices into the log's `marks`. */
  marks: Int32Array;
  /** One column per dimension of the log's `space`; NaN where a position is missing. */
  positions?: Float64Array[];
  /** NaN where a magnitude is missing. */
  magnitudes?: Float64Array;
  /** What the source calls each event; "" where it has no id. */
  ids?: string[];
  /** What else is known of each event, from its time on. */
  attributes?: NamedColumn[];
  /** Those of its log, set only in the sequences that a model is handed. */
  covariates?: CovariateTable;
  window?: ObservationWindow;
  /** The number of leading events that are history only, as in the later parts of a stream split by time. */
  history?: number;
  /** In a history that was closed up over unobserved time: how far each event was moved forward. */
  movedBy?: Float64Array;
}

/** Sequences that share marks, a clock and a space. */
export interface EventLog {
  sequences: EventSequence[];
  /** Never empty: a log with no mark column has the one mark `UNMARKED`. */
  marks: string[];
  clock: Clock;
  space?: Space;
  /** When nothing was recorded, in any sequence. Ascending, and none touches the next. */
  unobserved?: TimeSpan[];
  /** What may drive the rate of events, in every sequence. */
  covariates?: CovariateTable;
}

/** The parts of a log for fitting, for choosing and for the final score. All have the same marks, clock and space. */
export interface DataSplits {
  train: EventLog;
  validation?: EventLog;
  test?: EventLog;
}

export const UNMARKED = "event";

/** What a likelihood covers: the events from index `first` on, and the time (start, end]. */
export interface ScoredSpan {
  first: number;
  start: number;
  end: number;
}

/**
 * The part of a sequence that is scored, or undefined if there is none. With no window start the first event is
 * history only; with no window end nothing after the last event counts.
 */
export function scoredSpan({ times, window, history = 0 }: EventSequence): ScoredSpan | undefined {
  const first = window?.start === undefined ? Math.max(history, 1) : history;
  if (first > times.length) return undefined;
  const start = window?.start ?? times[first - 1];
  const end = window?.end ?? (first < times.length ? times[times.length - 1] : start);
  return first < times.length || end > start ? { first, start, end } : undefined;
}

/** The number of events in a log, history included. */
export function countEvents(log: EventLog): number {
  return log.sequences.reduce((sum, sequence) => sum + sequence.times.length, 0);
}
