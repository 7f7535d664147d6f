import { type Clock, formatTime } from "@aftershock/events";
import type { Backtest, BacktestForecast } from "../backtest/results";
import type { CsepSummary } from "../csep/results";
import { type DatedForecasts, datedForecasts } from "../forecasting/dated-forecasts";
import type { DataForecasts, ForecastRecord } from "./results";

type Time = number | string;

export type DatedBacktestForecast = Omit<BacktestForecast, "at"> & { at: Time };

export type DatedForecastRecord = Omit<ForecastRecord, "forecasts"> & { forecasts: DatedBacktestForecast[] };

export interface DatedDataForecasts extends DatedForecasts {
  method: string;
  notes: string[];
  effects?: DataForecasts["effects"];
  trainedUntil: Time;
  backtest: DatedForecastRecord | null;
  history: { from: Time; to: Time; count: number }[];
}

export interface DatedBacktest extends Omit<Backtest, "forecasts" | "models"> {
  forecasts: DatedBacktestForecast[];
  models: { method: string; forecasts: DatedBacktestForecast[]; csep?: (CsepSummary & { at: Time })[] }[];
}

/** As JSON shows them: times on a clock of dates become ISO 8601 strings, and lengths stay numbers. */
export function datedDataForecasts(result: DataForecasts): DatedDataForecasts {
  const { clock, method, notes, backtest } = result;
  return {
    ...datedForecasts(result),
    method,
    notes,
    trainedUntil: formatTime(result.trainedUntil, clock),
    backtest: backtest && datedRecord(backtest, clock),
    history: result.history.map(({ from, to, count }) => ({
      from: formatTime(from, clock),
      to: formatTime(to, clock),
      count,
    })),
  };
}

export function datedRecord(record: ForecastRecord, clock: Clock): DatedForecastRecord {
  return { ...record, forecasts: dated(record.forecasts, clock) };
}

export function datedBacktest(result: Backtest): DatedBacktest {
  const { clock, forecasts, models } = result;
  return {
    ...result,
    forecasts: dated(forecasts, clock),
    models: models.map((model) => ({
      ...model,
      forecasts: dated(model.forecasts, clock),
      ...(model.csep && { csep: dated(model.csep, clock) }),
    })),
  };
}

function dated<Item extends { at: number }>(forecasts: Item[], clock: Clock): (Omit<Item, "at"> & { at: Time })[] {
  return forecasts.map((forecast) => ({ ...forecast, at: formatTime(forecast.at, clock) }));
}
