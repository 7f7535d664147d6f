import type { Effect } from "@aftershock/process/covariates";
import type { BacktestForecast, BacktestScore } from "../backtest/results";
import type { Forecasts } from "../forecasting/results";

/** How the same forecaster did at earlier origins, each time knowing only what had come by then. */
export interface ForecastRecord {
  origins: number;
  /** The share of those origins at which the 90% interval held what came. */
  coverage: number;
  /** 1 − its pinball loss ÷ that of the best baseline. Below 0, that baseline was better. */
  skill: number;
  /** The method that `skill` is measured against. */
  bestBaseline: string;
  /** The forecaster's first, then the baselines'. */
  scores: BacktestScore[];
  /** The oldest first. */
  forecasts: BacktestForecast[];
}

export interface ObservedPeriod {
  from: number;
  to: number;
  count: number;
}

/** A forecast made from the data alone. With several sequences, `backtest` and `history` are of all together. */
export interface DataForecasts extends Forecasts {
  /** The forecaster's name. `notes` say what it found in these data. */
  method: string;
  notes: string[];
  /** Of the covariates, if it used any. */
  effects?: Effect[];
  trainedUntil: number;
  /** Null, with a warning, if the history is too short to give one. */
  backtest: ForecastRecord | null;
  /** The latest whole periods, the oldest first: those of `by`, or else as long as the horizon. Unobserved ones are left out. */
  history: ObservedPeriod[];
}
