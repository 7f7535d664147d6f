import { InputError, type JobControl } from "@aftershock/base";
import { countBefore, type EventLog, sliceEvents, splitData } from "@aftershock/events";
import { findModel } from "@aftershock/process";
import { csepRefusal } from "../csep/catalogue";
import { csepForecast } from "../csep/csep-forecast";
import { countBetween, type PooledStream } from "../data-forecast/pooled-stream";
import { traitsOf } from "../fitting/fit";
import { resolveFitRequest } from "../fitting/fit-request";
import type { FittedModel } from "../fitting/fitted-model";
import { prepareSplits, train } from "../fitting/train";
import { forecast } from "../forecasting/forecast";
import type { ForecastRequest } from "../forecasting/results";
import { currentLaw } from "../magnitudes/plan";
import type { BacktestRequest } from "./results";
import { SCORED_LEVELS, scoreTrial, type Trial } from "./scores";

const DEFAULT_SAMPLES = 250;

/** Whether a model takes so long to fit that it is fitted once, before the first origin, and not at each. */
export function isFittedOnce(name: string): boolean {
  const { neural, selectsModels } = findModel(name);
  return neural || selectsModels === true;
}

/** A model's forecasts at some origins, in ascending order. Several sequences are given to it as one stream. */
export async function tryModel(
  method: string,
  { data, whole, origins }: { data: EventLog; whole: PooledStream; origins: number[] },
  {
    horizon,
    levels,
    seed,
    samples = DEFAULT_SAMPLES,
    cellSize,
    leastMagnitude,
    covariatesAhead,
  }: BacktestRequest & { levels: number[] },
  { signal, onProgress }: JobControl,
): Promise<{ trials: Trial[]; warnings: string[] }> {
  const isAlone = data.sequences.length === 1;
  const sequence = isAlone ? data.sequences[0] : { id: "all", times: whole.times, marks: whole.marks };
  const logUntil = (origin: number): EventLog => ({
    ...data,
    space: isAlone ? data.space : undefined,
    sequences: [
      {
        ...sliceEvents(sequence, 0, countBefore(sequence.times, origin, true)),
        window: { start: sequence.window?.start, end: origin },
      },
    ],
    unobserved: data.unobserved
      ?.filter(({ start }) => start < origin)
      .map(({ start, end }) => ({ start, end: Math.min(end, origin) })),
  });
  const once = isFittedOnce(method);
  const trials: Trial[] = [];
  const warnings: string[] = [];
  let model: FittedModel | undefined;
  try {
    for (const at of origins) {
      const log = logUntil(at);
      if (!model || !once) {
        model?.process.dispose();
        model = undefined;
        const parts = once ? splitData({ log }, "85/15/0") : { train: log };
        model = (
          await train(prepareSplits(parts), resolveFitRequest({ model: method, seed }, traitsOf(log)), { signal })
        ).model;
      }
      const { trial, isCapped } = await tryFitted(
        model,
        log,
        whole,
        { horizon, at, seed, samples, levels, covariatesAhead },
        signal,
      );
      if (isCapped)
        warnings.push(
          `Some paths of ${method} were stopped at the cap on events, so its counts there are lower bounds.`,
        );
      if (isAlone && !csepRefusal(model, data) && (leastMagnitude !== undefined || currentLaw(data, at).isSeismic)) {
        const request = { horizon, at, seed, samples, cellSize, leastMagnitude };
        try {
          trial.csep = (await csepForecast(model, data, request, { signal })).summary;
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          warnings.push(`CSEP's tests of ${method} are left out at some origins. ${error.message}`);
        }
      }
      trials.push(trial);
      onProgress?.(trials.length, origins.length);
    }
  } finally {
    model?.process.dispose();
  }
  return { trials, warnings };
}

/** One fitted model's forecast of a log's one sequence, against what came in `whole`. */
export async function tryFitted(
  model: FittedModel,
  log: EventLog,
  whole: PooledStream,
  request: ForecastRequest & { at: number; levels: number[] },
  signal?: AbortSignal,
): Promise<{ trial: Trial; isCapped: boolean }> {
  const { at, horizon, levels } = request;
  const covariatesAhead = request.covariatesAhead ?? "unknown";
  const asked = { ...request, covariatesAhead, paths: 0, levels: [...new Set([...levels, ...SCORED_LEVELS])] };
  const [{ count, cappedPaths }] = (await forecast(model, log, asked, { signal })).forecasts;
  const countsAt = (wanted: number[]): Trial["count"] => ({
    mean: count.mean,
    quantiles: Object.fromEntries(wanted.map((level) => [level, count.quantiles[level]])),
  });
  const observed = countBetween(whole.times, at, at + horizon);
  return {
    trial: scoreTrial({ method: model.name, kind: "model", at, observed }, countsAt, levels),
    isCapped: cappedPaths > 0,
  };
}
