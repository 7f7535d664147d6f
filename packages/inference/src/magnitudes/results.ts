import type { Quantiles } from "../prediction/results";

/** The forecast of the listed events of at least some magnitude. */
export interface MagnitudeForecast {
  atLeast: number;
  count: { mean: number; quantiles: Quantiles };
  probabilityOfAny: number;
  /** How many really came, where the data reach that far. */
  observed?: number;
}

export interface MainShock<Time = number> {
  time: Time;
  magnitude: number;
}

export type WindowName = "day" | "week" | "month" | "year";

export interface MagnitudeWindow<Time = number> {
  /** A month is 30 days, and a year 365. */
  name: WindowName;
  to: Time;
  magnitudes: MagnitudeForecast[];
  /** The chance of an event larger than the main shock. Null if there is none. */
  probabilityOfLarger: number | null;
}

/** The table that agencies publish after an earthquake. All its windows begin at `from`. */
export interface MagnitudeTable<Time = number> {
  from: Time;
  /** The event of the last year that is the largest for its age. */
  mainShock: MainShock<Time> | null;
  windows: MagnitudeWindow<Time>[];
  /** The number of simulated futures that the chances are shares of. Null where they are computed exactly. */
  samples: number | null;
  notes: string[];
}
