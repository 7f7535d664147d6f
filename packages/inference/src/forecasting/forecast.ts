import type { JobControl } from "@aftershock/base";
import type { EventLog } from "@aftershock/events";
import type { Model } from "@aftershock/process";
import { tabulateForecasts } from "../magnitudes/model-table";
import type { MagnitudeTable } from "../magnitudes/results";
import { forecastNextEvents, horizonOf, type NextEventsRequest } from "../next-events/forecast-next";
import { withNextEvents } from "../next-events/results";
import type { ForecastBatch } from "./draw-batch";
import { countForecastParts, type ForecastPart, forecastPart } from "./forecast-part";
import { keepBusiest } from "./keep-busiest";
import { attachObserved } from "./observed";
import { summarisePaths } from "./path-counts";
import { markMixWarning, outOfLineWarning } from "./recent-counts";
import type { Forecast, ForecastRequest, Forecasts } from "./results";
import { combineTotal } from "./total";

/** Simulates many futures of each sequence over a horizon, and summarises their counts. It takes a log as it was read. */
export async function forecast(
  model: Model,
  data: EventLog,
  asked: NextEventsRequest,
  control: JobControl = {},
): Promise<Forecasts> {
  const counted = await forecastOver(model, data, { ...asked, horizon: await horizonOf(model, data, asked) }, control);
  const { events } = asked;
  if (events === undefined) return counted;
  const { samples, forecasts } = counted;
  const request = { ...asked, events, samples, sequences: forecasts.map(({ sequence }) => sequence) };
  return withNextEvents(counted, await forecastNextEvents(model, data, request, { signal: control.signal }), asked);
}

async function forecastOver(
  model: Model,
  data: EventLog,
  request: ForecastRequest,
  control: JobControl,
): Promise<Forecasts> {
  const forecasts = await forecastCounts(model, data, request, control);
  const magnitudeTable = await forecastMagnitudeTable(model, data, request, control);
  return { ...forecasts, ...(magnitudeTable && { magnitudeTable }) };
}

/** The table by magnitude that belongs to a forecast, if it asks for magnitudes and is of one sequence with dates. */
export function forecastMagnitudeTable(
  model: Model,
  data: EventLog,
  request: ForecastRequest,
  { signal }: JobControl = {},
): Promise<MagnitudeTable | undefined> {
  return tabulateForecasts(model, data, request, (asked) => forecastCounts(model, data, asked, { signal }));
}

async function forecastCounts(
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
  return combineForecastParts(parts, request);
}

/** Puts together all the parts of one forecast, given in any order. */
export function combineForecastParts(
  unordered: ForecastPart[],
  { busiest }: Pick<ForecastRequest, "busiest"> = {},
): Forecasts {
  const parts = unordered.toSorted((a, b) => a.index - b.index);
  const { clock, marks, horizon, samples, seed, maxEvents, trainedUntil = null, notes = [], warnings } = parts[0];
  const totals = parts.flatMap(({ total }) => total ?? []);
  const bySequence = new Map<string, ForecastBatch[]>();
  for (const batch of parts.flatMap((part) => part.batches)) {
    bySequence.set(batch.sequence, [...(bySequence.get(batch.sequence) ?? []), batch]);
  }
  const forecasts = Array.from(bySequence.values(), (batches) => summarise(batches, parts[0]));
  const capped = forecasts.reduce((total, { cappedPaths }) => total + cappedPaths, 0);
  const { recent = [], latest } = parts[0];
  const doubts = [outOfLineWarning(forecasts[0].count.mean, recent), latest && markMixWarning(forecasts[0], latest)];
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
    trainedUntil,
    forecasts: keepBusiest(forecasts, busiest),
    ...(totals.length === parts.length && { total: combineTotal(totals, parts[0]) }),
    notes,
    warnings: [...warnings, ...(capped ? [stopped] : []), ...doubts.filter((doubt) => doubt !== undefined)],
  };
}

function summarise(batches: ForecastBatch[], { marks, horizon, levels, magnitudes }: ForecastPart): Forecast {
  const { sequence, from, boundaries, observed } = batches[0];
  return {
    sequence,
    ...attachObserved(summarisePaths(batches, { from, horizon, marks, boundaries, magnitudes }, levels), observed),
    paths: batches.flatMap((batch) => batch.paths),
    cappedPaths: batches.reduce((sum, batch) => sum + batch.cappedPaths, 0),
  };
}
