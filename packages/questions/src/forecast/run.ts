import type { CsvValue } from "@aftershock/base";
import { formatTime } from "@aftershock/events";
import {
  type CountForecast,
  checkForecastRequest,
  combineForecastParts,
  countForecastParts,
  datedForecasts,
  type Forecasts,
  forecastPart,
} from "@aftershock/inference";
import { z } from "zod";
import { csvFile } from "../csv-file";
import { defineJob } from "../job-kind";

/** Counts over a horizon from a run's model, going on from the events of a dataset version. */
export const forecastJob = defineJob({
  name: "forecast",
  input: z.strictObject({
    horizon: z.number(),
    samples: z.number().optional(),
    sequences: z.array(z.string()).max(10_000).optional(),
    elapsed: z.number().optional(),
    at: z.number().optional(),
    levels: z.array(z.number()).optional(),
    paths: z.number().optional(),
    maxEvents: z.number().optional(),
  }),
  needsModel: true,
  check: checkForecastRequest,
  plan: async ({ input, events }) =>
    Array.from({ length: countForecastParts(await events(), input) }, (_, part) => part),
  runPart: async (part, { input, seed, model, events, onProgress }) =>
    forecastPart(await model(), await events(), { ...input, seed }, part, { onProgress }),
  merge: (parts, { warn }) => {
    const forecasts = combineForecastParts(parts);
    for (const warning of forecasts.warnings) warn(warning);
    return { result: datedForecasts(forecasts), files: [csvFile("forecast.csv", csvLines(forecasts))] };
  },
});

/** A line for each sequence's total, whose mark is empty, and one for each of its marks. */
function csvLines({ clock, forecasts }: Forecasts): CsvValue[][] {
  const levels = Object.keys(forecasts[0]?.count.quantiles ?? {});
  const header = [
    "sequence",
    "from",
    "to",
    "mark",
    "mean",
    "probability_of_any",
    ...levels.map((level) => `q${level}`),
  ];
  const lines = forecasts.flatMap((forecast) => {
    const span = [forecast.sequence, formatTime(forecast.from, clock), formatTime(forecast.to, clock)];
    const line = (mark: string, { count, probabilityOfAny }: CountForecast): CsvValue[] => [
      ...span,
      mark,
      count.mean,
      probabilityOfAny,
      ...levels.map((level) => count.quantiles[level]),
    ];
    return [line("", forecast), ...forecast.marks.map((part) => line(part.mark, part))];
  });
  return [header, ...lines];
}
