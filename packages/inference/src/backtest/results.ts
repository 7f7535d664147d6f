import type { Clock } from "@aftershock/events";
import type { DeskMeasure } from "../cases/results";
import type { CovariatesAhead } from "../covariates/ahead";
import type { CsepSummary } from "../csep/results";
import type { Quantiles } from "../prediction/results";

/** Times are numbers on the data's clock. Counts are of all sequences together. */
export interface BacktestRequest {
  horizon: number;
  /** The origins. By default they are spread over the later half of the data. */
  at?: number[];
  /** How many origins to choose, if `at` is not given: by default up to 40. */
  origins?: number;
  /** Names of models to score too. Each is fitted with its defaults to what precedes an origin. */
  models?: string[];
  /** For cases that end: test the forecast of their arrivals, closures or backlog, and not that of events. */
  measure?: DeskMeasure;
  /** With a `measure`: the only marks after which a case can end. By default they are found from the data. */
  closingMarks?: string[];
  /** Of the quantiles that are returned. Scores do not depend on them. */
  levels?: number[];
  /** By default "unknown": each forecast reads only the rows of covariates that had begun by its origin. */
  covariatesAhead?: CovariatesAhead;
  seed?: number;
  samples?: number;
  /** For CSEP's tests: the side of the grid's cells, and the least magnitude that counts. */
  cellSize?: number;
  leastMagnitude?: number;
}

/** A forecast of the count in (at, at + horizon], from what had come by `at`. */
export interface BacktestForecast {
  at: number;
  observed: number;
  count: { mean: number; quantiles: Quantiles };
}

export interface BacktestScore {
  method: string;
  kind: "forecaster" | "model" | "baseline";
  /** In events: the mean over origins and over the levels 0.05, 0.10, … 0.95. Lower is better. */
  pinballLoss: number;
  /** The share of origins at which the 90% interval held what came. */
  coverage: number;
  /** In events: the mean of the forecast's mean less what came. */
  bias: number;
  /** 1 − its pinball loss ÷ that of the best baseline. */
  skill: number;
}

export interface Backtest {
  clock: Clock;
  horizon: number;
  /** What was counted, if not events. */
  measure?: DeskMeasure;
  /** The name of the forecaster that needs no model. */
  method: string;
  /** Those of that forecaster, the oldest first. */
  forecasts: BacktestForecast[];
  /** Those of each model that was asked for. One that draws places and magnitudes has CSEP's tests at each origin. */
  models: { method: string; forecasts: BacktestForecast[]; csep?: (CsepSummary & { at: number })[] }[];
  /** The forecaster, the models, and then the baselines. */
  scores: BacktestScore[];
  bestBaseline: string;
  notes: string[];
  warnings: string[];
}
