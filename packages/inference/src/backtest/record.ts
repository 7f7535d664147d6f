import { checkedLevels, type JobControl, pacer } from "@aftershock/base";
import type { EventLog, EventSequence, TimeSpan } from "@aftershock/events";
import { METHOD, refusalOf } from "../data-forecast/outlook";
import { type PooledStream, poolSequences, streamUntil } from "../data-forecast/pooled-stream";
import type { ForecastRecord } from "../data-forecast/results";
import type { FittedModel } from "../fitting/fitted-model";
import type { ForecastRequest } from "../forecasting/results";
import { DEFAULT_LEVELS } from "../prediction/results";
import { chooseOrigins } from "./origins";
import { forecastsOf, scoreMethods, type Trial } from "./scores";
import { tryFitted } from "./try-model";
import { type TrialRequest, tryBaselines, tryOrigin } from "./try-origin";

const MOST_ORIGINS = 24;
const LEAST_ORIGINS = 4;

/** Runs the forecaster afresh at the latest origins whose windows have ended. `stream` holds nothing after the present. */
export async function recordOf(
  { stream, sequences, skipped }: { stream: PooledStream; sequences: EventSequence[]; skipped: TimeSpan[] },
  request: TrialRequest,
  { signal, onProgress }: JobControl,
): Promise<{ backtest: ForecastRecord | null; warnings: string[] }> {
  const { clock, horizon } = request;
  const origins = chooseOrigins(stream, clock, { horizon, count: MOST_ORIGINS, layout: "latest", skipped }).filter(
    (origin) => !refusalOf(streamUntil(stream, origin), { clock, horizon, origin }),
  );
  if (origins.length < LEAST_ORIGINS) {
    const warning = "The history is too short to try this forecast at earlier origins, so it has no record to go by.";
    return { backtest: null, warnings: [warning] };
  }
  const pace = pacer(signal);
  const trials: Trial[] = [];
  for (const [index, origin] of origins.entries()) {
    trials.push(...tryOrigin(stream, sequences, origin, request));
    onProgress?.(index + 1, origins.length);
    await pace();
  }
  const backtest = recordFrom(trials, METHOD);
  const { coverage } = backtest;
  // Intervals that truly hold 90% do this badly less than one time in a hundred.
  const isNarrow = coverage < 0.9 - 2.6 * Math.sqrt(0.09 / origins.length);
  const narrow = `At earlier origins the 90% interval held only ${Math.round(100 * coverage)}% of what came, so this one may be too narrow too.`;
  return { backtest, warnings: isNarrow ? [narrow] : [] };
}

const MODEL_ORIGINS = 8;
const LEAST_MODEL_SAMPLES = 50;

/**
 * The record of a fitted model, which is not fitted again, at a few origins between the end of its training and the
 * forecast's origin. They share as many paths as one forecast has. Null for several sequences, or if too few fit there.
 */
export async function recordOfModel(
  model: FittedModel & { trainedUntil?: number },
  data: EventLog,
  request: ForecastRequest,
  { signal, onProgress }: JobControl = {},
): Promise<ForecastRecord | null> {
  const { trainedUntil } = model;
  if (trainedUntil === undefined || data.sequences.length !== 1) return null;
  const { clock } = data;
  const { horizon, seed, maxEvents, fixedParameters, covariatesAhead } = request;
  const whole = poolSequences(data);
  const stream = streamUntil(whole, Math.min(request.at ?? whole.end, whole.end));
  const choice = { horizon, count: MODEL_ORIGINS, layout: "latest", skipped: stream.unobserved } as const;
  const origins = chooseOrigins(stream, clock, choice).filter((origin) => origin >= trainedUntil);
  if (origins.length < LEAST_ORIGINS) return null;
  const levels = checkedLevels(request.levels ?? DEFAULT_LEVELS);
  const samples = Math.max(LEAST_MODEL_SAMPLES, Math.ceil((request.samples ?? 1000) / MODEL_ORIGINS));
  const trials: Trial[] = [];
  for (const [index, at] of origins.entries()) {
    const { trial } = await tryFitted(
      model,
      data,
      stream,
      { horizon, at, seed, maxEvents, fixedParameters, samples, levels, covariatesAhead },
      signal,
    );
    trials.push(trial, ...tryBaselines(stream, at, { clock, horizon, levels }));
    onProgress?.(index + 1, origins.length);
  }
  return recordFrom(trials, model.name);
}

function recordFrom(trials: Trial[], method: string): ForecastRecord {
  const { scores, bestBaseline } = scoreMethods(trials, [method]);
  const forecasts = forecastsOf(trials, method);
  const { coverage, skill } = scores[0];
  return { origins: forecasts.length, coverage, skill, bestBaseline, scores, forecasts };
}
