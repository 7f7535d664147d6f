import type { EventSequence } from "@aftershock/events";
import { type CovariatesAhead, readableAt } from "../covariates/ahead";
import { METHOD, type OutlookRequest, outlookOf } from "../data-forecast/outlook";
import { countBetween, defaultSamples, type PooledStream, streamUntil } from "../data-forecast/pooled-stream";
import { startOf } from "../data-forecast/sequence-rates";
import { summariseCounts } from "../forecasting/count-histogram";
import { histogramOf } from "../forecasting/path-counts";
import { BASELINES, baselinesAt } from "./baselines";
import { scoreTrial, type Trial } from "./scores";

export interface TrialRequest extends Omit<OutlookRequest, "origin" | "samples"> {
  samples?: number;
  levels: number[];
  covariatesAhead?: CovariatesAhead;
}

/** The forecaster and the baselines at one origin, each from what had come by then, against what came next. */
export function tryOrigin(whole: PooledStream, sequences: EventSequence[], at: number, request: TrialRequest): Trial[] {
  const { horizon, levels } = request;
  const covariates = readableAt(whole.covariates, at, request.covariatesAhead ?? "unknown");
  const stream = { ...streamUntil(whole, at), covariates };
  const observed = countBetween(whole.times, at, at + horizon);
  const samples = request.samples ?? defaultSamples(sequences.filter((sequence) => startOf(sequence) <= at).length);
  const histogram = histogramOf(outlookOf(stream, { ...request, origin: at, samples }).totals);
  return [
    scoreTrial(
      { method: METHOD, kind: "forecaster", at, observed },
      (wanted) => summariseCounts(histogram, wanted),
      levels,
    ),
    ...tryBaselines(whole, at, request),
  ];
}

export function tryBaselines(
  whole: PooledStream,
  at: number,
  { clock, horizon, levels }: Pick<TrialRequest, "clock" | "horizon" | "levels">,
): Trial[] {
  const observed = countBetween(whole.times, at, at + horizon);
  const baselines = baselinesAt(streamUntil(whole, at), clock, at, horizon);
  return BASELINES.map((method) => scoreTrial({ method, kind: "baseline", at, observed }, baselines[method], levels));
}
