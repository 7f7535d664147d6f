/** An event's time as JSON gives it: an ISO 8601 string for dates, and otherwise a plain number. */
export type EventTime = number | string;

/** The unit of a dated log's waits and rates, such as "day". There is none where times are plain numbers. */
export type Unit = string | null | undefined;

export type TimePrecision = "day" | "minute" | "second" | "millisecond";

/** How a raw value is rounded and worded for people. CSV always holds the raw value. */
export type Format =
  | { type: "text" }
  /** A whole number with separators: 14,500. */
  | { type: "count" }
  /** To `digits` significant digits (3), or to fixed `decimals` so that a column lines up. `signed` adds a plus. */
  | { type: "number"; digits?: number; decimals?: number; signed?: boolean }
  /** A share of 1. If it was estimated from `samples` simulations, 0 and 1 are shown as bounds: "<0.10%". */
  | { type: "percent"; samples?: number }
  | { type: "pValue" }
  /** Shown in the reader's zone, and by default as finely as it takes to tell the times of one view apart. */
  | { type: "time"; precision?: TimePrecision }
  /** A length of time in `unit`s, shown in the unit that reads best: "6 h". */
  | { type: "duration"; unit: Unit };

export type Value = string | number | boolean | null | undefined;

/** A raw value with its format. With `to` it is an interval: "3 to 9". */
export type Quantity = Format & { value: Value; to?: Value };

/** Words. Times in them must be quantities, since only the renderer knows the reader's zone. See `phrase`. */
export type Phrase = string | Quantity | readonly (string | Quantity)[];
