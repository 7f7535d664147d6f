import type { JobControl } from "@aftershock/base";
import type { EventLog } from "@aftershock/events";
import type { Model } from "@aftershock/process";
import { countForecastParts, type ForecastBatch, type ForecastPart, forecastPart } from "./forecast-part";
import { summarisePaths } from "./path-counts";
import type { Forecast, ForecastRequest, Forecasts } from "./results";

/** Simulates many futures of each sequence over a horizon, and summarises their counts. It takes a log as it was read. */
export async function forecast(
  model: Model,
  data: EventLog,
  request: ForecastRequest,
  { signal, onProgress }: JobControl = {},
): Promise<Forecasts> {
  const count = countForecastParts(data, request);
  const parts: ForecastPart[] = [];
  for (let index = 0; index < count; index++) {
    const report = (done: number, total: number): void =>
      onProgress?.(Math.round((100 * (index + done / total)) / count), 100);
    parts.push(await forecastPart(model, data, request, index, { signal, onProgress: report }));
  }
  return combineForecastParts(parts);
}

/** Puts together all the parts of one forecast, given in any order. */
export function combineForecastParts(parts: ForecastPart[]): Forecasts {
  const { clock, marks, horizon, samples, seed, maxEvents, warnings } = parts[0];
  const bySequence = new Map<string, ForecastBatch[]>();
  for (const batch of parts.toSorted((a, b) => a.index - b.index).flatMap((part) => part.batches)) {
    bySequence.set(batch.sequence, [...(bySequence.get(batch.sequence) ?? []), batch]);
  }
  const forecasts = Array.from(bySequence.values(), (batches) => summarise(batches, parts[0]));
  const capped = forecasts.reduce((total, { cappedPaths }) => total + cappedPaths, 0);
  const stopped =
    `${capped} of ${samples * forecasts.length} paths were stopped at the cap of ${maxEvents} events, so the counts ` +
    "are lower bounds. The process may be explosive; if it is not, raise the cap.";
  return {
    clock,
    marks,
    horizon,
    samples,
    seed,
    maxEvents,
    forecasts,
    warnings: capped ? [...warnings, stopped] : warnings,
  };
}

function summarise(batches: ForecastBatch[], { marks, horizon, levels }: ForecastPart): Forecast {
  const { sequence, from, boundaries } = batches[0];
  return {
    sequence,
    ...summarisePaths(batches, { from, horizon, marks, boundaries }, levels),
    paths: batches.flatMap((batch) => batch.paths),
    cappedPaths: batches.reduce((sum, batch) => sum + batch.cappedPaths, 0),
  };
}
