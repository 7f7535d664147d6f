import type { JobControl } from "@aftershock/base";
import type { EventLog } from "@aftershock/events";
import type { Model } from "@aftershock/process";
import { addHistogram, type CountHistogram, summariseCounts } from "./count-histogram";
import { countForecastParts, FAN_STEPS, type ForecastBatch, type ForecastPart, forecastPart } from "./forecast-part";
import type { CountForecast, Fan, Forecast, ForecastRequest, Forecasts } from "./results";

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

function summarise(batches: ForecastBatch[], { marks, horizon, samples, levels }: ForecastPart): Forecast {
  const { sequence, from, counts } = batches[0];
  const [total, ...byMark] = counts.map((steps, series) =>
    steps.map((_, step) => {
      const histogram: CountHistogram = {};
      for (const batch of batches) addHistogram(histogram, batch.counts[series][step]);
      return histogram;
    }),
  );
  const atEnd = (steps: CountHistogram[]): CountForecast => {
    const last = steps[steps.length - 1];
    return { count: summariseCounts(last, levels), probabilityOfAny: (samples - (last[0] ?? 0)) / samples };
  };
  return {
    sequence,
    from,
    to: from + horizon,
    ...atEnd(total),
    marks: byMark.map((steps, mark) => ({
      mark: marks[mark],
      ...atEnd(steps),
      ...(steps.length > 1 && { fan: fanOf(steps, levels) }),
    })),
    times: Array.from({ length: FAN_STEPS + 1 }, (_, step) => from + horizon * (step / FAN_STEPS)),
    fan: fanOf(total, levels),
    paths: batches.flatMap((batch) => batch.paths),
    cappedPaths: batches.reduce((sum, batch) => sum + batch.cappedPaths, 0),
  };
}

function fanOf(steps: CountHistogram[], levels: number[]): Fan {
  const summaries = steps.map((histogram) => summariseCounts(histogram, levels));
  return {
    mean: [0, ...summaries.map(({ mean }) => mean)],
    quantiles: Object.fromEntries(
      levels.map((level) => [level, [0, ...summaries.map(({ quantiles }) => quantiles[level])]]),
    ),
  };
}
