import type { Clock } from "@aftershock/events";
import type { CovariatesAhead } from "../covariates/ahead";

/** Values by level, in ascending order: `{ "0.05": 1.2, "0.5": 3.4, "0.95": 9.9 }`. */
export type Quantiles = Record<string, number>;

export const DEFAULT_LEVELS: readonly number[] = [0.05, 0.25, 0.5, 0.75, 0.95];

/** Which histories to go on from, and from when. Times are numbers on the clock of the data. */
export interface HistoryRequest {
  /** Ids of sequences; by default all. */
  sequences?: string[];
  /** Nothing has happened for this long since each sequence's last event. */
  elapsed?: number;
  /** Stand at this time: later events are ignored, and the quiet since the last one counts. Default: the window's end. */
  at?: number;
  /** By default a table's rows for the time ahead are read, but not for the record of a forecast at past origins. */
  covariatesAhead?: CovariatesAhead;
}

export interface PredictRequest extends HistoryRequest {
  /** Levels of the quantiles, each in (0, 1). */
  levels?: number[];
  /** The number of points at which to give densities for plotting; by default none. */
  densityPoints?: number;
  /** Expected waits average the quantiles below this level only. The IFNMTPP paper uses 0.9; the default is 1. */
  waitCut?: number;
  /** For a model with ends: also give the chance that the case has ended within this long of `from`. */
  deadline?: number;
}

/** Waits count from the prediction's `from`, and suppose that a next event does come. */
export interface WaitSummary {
  expectedWait: number;
  medianWait: number;
  quantiles: Quantiles;
}

/** The wait given that this mark is next. */
export interface MarkPrediction extends WaitSummary {
  mark: string;
  /** These sum to 1 over the marks. */
  probability: number;
  /** The density of the wait given this mark, at `densityWaits`. Times `probability`, it is the joint density. */
  density?: number[];
  /** Where the event is expected, for models of positions. */
  position?: number[];
}

export interface Spread {
  mean: number;
  quantiles: Quantiles;
}

/** How a case will end. One that has ended already counts with no time and no events remaining. */
export interface CaseOutlook {
  /** The chance that no further event follows, given the silence so far. */
  probabilityOfEnd: number;
  /** From `from` to the case's last event. */
  remainingTime: Spread;
  remainingEvents: Spread;
  /** With a `deadline`: the chance that the remaining time is no longer than that. */
  probabilityOfEndByDeadline?: number;
  /** The chances of the marks that its last event may have, the likeliest first. */
  lastMarks: { mark: string; probability: number }[];
}

/** The members of `CaseOutlook` come from a model that was fitted with ends. */
export interface Prediction extends WaitSummary, Partial<CaseOutlook> {
  sequence: string;
  /** The time of the last event, if there is one. */
  lastEvent: number | null;
  /** The time that waits count from: the last event plus `elapsed`. */
  from: number;
  elapsed: number;
  /** The probability that the model gives to no further event ever coming. */
  lostMass: number;
  /** Every mark of the model, in its order. */
  marks: MarkPrediction[];
  densityWaits?: number[];
  /** For models of positions, that of the likeliest mark. A discrete place is given by its index. */
  position?: number[];
}

/** Times and waits are numbers on `clock`. */
export interface Predictions {
  clock: Clock;
  marks: string[];
  predictions: Prediction[];
  warnings: string[];
}

export interface IntensityRequest {
  /** By default the first sequence that has events. */
  sequence?: string;
  /** By default the whole sequence. */
  from?: number;
  to?: number;
  /** About how many points to give; 1,000 by default. */
  points?: number;
}

/** The intensity along a stretch of one sequence, in events per unit of `clock`. */
export interface IntensityCurve {
  clock: Clock;
  sequence: string;
  marks: string[];
  from: number;
  to: number;
  /** Ascending. Where events are few enough, each one's time comes twice: just before it and just after it. */
  times: number[];
  total: number[];
  /** [marks][times] */
  byMark: number[][];
  /** The events in the stretch, evenly thinned to at most 2,000 of `eventCount`. */
  events: { time: number; mark: string }[];
  eventCount: number;
}
