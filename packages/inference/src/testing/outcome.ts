import type { EventLog } from "@aftershock/events";
import { expect } from "vitest";
import { forecastData } from "../data-forecast/forecast-data";
import type { DataForecasts } from "../data-forecast/results";
import type { Forecast, ForecastRequest } from "../forecasting/results";

/** A forecast with its first sequence's mean, 90% interval and median at hand, and its warnings as one text. */
type Outcome = DataForecasts &
  Record<"mean" | "low" | "median" | "high", number> & { forecast: Forecast; said: string };

export const UTC = { kind: "date", unit: "day" } as const;

export async function outcome(log: EventLog, request: ForecastRequest): Promise<Outcome> {
  const result = await forecastData(log, { samples: 200, ...request });
  const [forecast] = result.forecasts;
  const { mean, quantiles } = forecast.count;
  return {
    ...result,
    forecast,
    mean,
    low: quantiles[0.05],
    median: quantiles[0.5],
    high: quantiles[0.95],
    said: result.warnings.join(" "),
  };
}

export function expectWithin(value: number, least: number, most: number): void {
  expect(value).toBeGreaterThanOrEqual(least);
  expect(value).toBeLessThanOrEqual(most);
}
