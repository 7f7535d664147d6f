import type { Clock, EventLog, PeriodName } from "@aftershock/events";
import type { MagnitudeForecast, MagnitudeTable } from "../magnitudes/results";
import type { NextEventsForecast } from "../next-events/results";
import type { HistoryRequest, Quantiles } from "../prediction/results";

export interface ForecastRequest extends HistoryRequest {
  /** How far ahead to look, on the clock of the data. */
  horizon: number;
  /** Paths for each sequence: by default 1,000, or 200 for more than 20 sequences. */
  samples?: number;
  seed?: number;
  levels?: number[];
  /** How many sample paths to return for each sequence; 5 by default. */
  paths?: number;
  /** The cap on the events of one path, at which an explosive process is stopped. */
  maxEvents?: number;
  /** Also count by periods of the data's local calendar. It needs dates. */
  by?: PeriodName;
  /** List only this many sequences: those that expect the most events. The total still counts all. */
  busiest?: number;
  /** Also count the events of at least these magnitudes. */
  magnitudes?: number[];
  /** Use a model as it was fitted: with no uncertainty in its parameters, and not adapted to a sequence in progress. */
  fixedParameters?: boolean;
}

export interface CountForecast {
  count: { mean: number; quantiles: Quantiles };
  /** The chance of at least one event. */
  probabilityOfAny: number;
  /** How many events really came, where the data reach to the end of the time that is forecast. */
  observed?: number;
}

export interface MarkForecast extends CountForecast {
  mark: string;
}

/** The events of one local hour, day, week or month. The first and last periods may be partial. */
export interface PeriodForecast extends CountForecast {
  from: number;
  to: number;
  marks: MarkForecast[];
}

/** The events of all sequences together, those that have yet to begin included. */
export interface TotalForecast extends PeriodForecast {
  periods?: PeriodForecast[];
  magnitudes?: MagnitudeForecast[];
  /** How many sequences are expected to begin. */
  newSequences?: number;
  /** What the total assumes, in a sentence. */
  assumption?: string;
}

/** The count so far at each of a forecast's `times`: the bands of a fan chart. */
export interface Fan {
  mean: number[];
  quantiles: Record<string, number[]>;
}

export interface SamplePath {
  times: number[];
  marks: string[];
  /** [dimensions][events] */
  positions?: number[][];
  magnitudes?: number[];
}

export interface Forecast extends CountForecast, Partial<NextEventsForecast> {
  sequence: string;
  /** The forecast covers (from, to]. */
  from: number;
  to: number;
  /** Evenly spaced from `from` to `to`. */
  times: number[];
  fan: Fan;
  /** Every mark of the model, in its order. Each has its own fan, up to 20 marks and 20 sequences. */
  marks: (MarkForecast & { fan?: Fan })[];
  /** With `by`. Their means add up to the whole's. */
  periods?: PeriodForecast[];
  /** With `magnitudes`, in ascending order. */
  magnitudes?: MagnitudeForecast[];
  paths: SamplePath[];
  /** How many paths were stopped at the cap. If any were, the counts are lower bounds. */
  cappedPaths: number;
}

/** Times are numbers on `clock`. */
export interface Forecasts {
  clock: Clock;
  marks: string[];
  horizon: number;
  /** How many next events were asked for, and whether the horizon was chosen to suit them. */
  events?: number;
  isHorizonChosen?: boolean;
  samples: number;
  seed: number;
  maxEvents: number;
  forecasts: Forecast[];
  /** For several sequences with dates. */
  total?: TotalForecast;
  /** With `magnitudes` and dates: of the one sequence, or with no model of all together. */
  magnitudeTable?: MagnitudeTable;
  /** The end of the events that the model learned from; null if its file does not say. */
  trainedUntil?: number | null;
  /** What the intervals include and leave out. */
  notes?: string[];
  warnings: string[];
}

/** Give `horizon`, `events` or both: each sequence ends at whichever comes first. */
export interface SimulateRequest {
  /** 1 by default. */
  sequences?: number;
  horizon?: number;
  events?: number;
  /** The time at which each sequence begins; 0 by default. */
  start?: number;
  seed?: number;
  /** The cap on the events of one sequence, at which an explosive process is stopped. */
  maxEvents?: number;
}

export interface Simulation {
  /** Each sequence's window is the time during which it was simulated. */
  log: EventLog;
  cappedSequences: number;
  warnings: string[];
}
