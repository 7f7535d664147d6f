import { formatTime } from "@aftershock/events";
import type { Forecast, Forecasts, SamplePath } from "./results";

type Time = number | string;

export interface DatedForecast extends Omit<Forecast, "from" | "to" | "times" | "paths"> {
  from: Time;
  to: Time;
  times: Time[];
  paths: (Omit<SamplePath, "times"> & { times: Time[] })[];
}

export interface DatedForecasts extends Omit<Forecasts, "forecasts"> {
  forecasts: DatedForecast[];
}

/** Forecasts as JSON shows them: times on a clock of dates become ISO 8601 strings, and lengths stay numbers. */
export function datedForecasts(result: Forecasts): DatedForecasts {
  const format = (time: number): Time => formatTime(time, result.clock);
  const forecasts = result.forecasts.map((forecast) => ({
    ...forecast,
    from: format(forecast.from),
    to: format(forecast.to),
    times: forecast.times.map(format),
    paths: forecast.paths.map((path) => ({ ...path, times: path.times.map(format) })),
  }));
  return { ...result, forecasts };
}
