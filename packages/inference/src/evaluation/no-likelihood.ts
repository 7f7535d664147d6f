// Models that only draw events.
import { InputError } from "@aftershock/base";
import type { Model } from "@aftershock/process";
import type { Evaluation, Metrics } from "./results";

const ADVICE = "Judge it by its errors and forecasts, as study and backtest do.";

export function requireLikelihood({ hasLikelihood }: Model, what: string): void {
  if (hasLikelihood === false) throw noLikelihood(what);
}

export function noLikelihood(what: string): InputError {
  return new InputError(`A model that has no likelihood has no ${what}. ${ADVICE}`);
}

/** Leaves out the scores that would be those of the smoothing, and not of the model. */
export function withoutLikelihoods({ metrics, scores, diagnostics }: Evaluation): Evaluation {
  const others = (all: object): object =>
    Object.fromEntries(Object.entries(all).filter(([name]) => !/logLikelihood/i.test(name)));
  return {
    metrics: { ...others(metrics), intervals: others(metrics.intervals) } as Metrics,
    diagnostics,
    scores: { fingerprint: scores.fingerprint, events: scores.events, logLikelihood: [] },
    warnings: [`This model has no likelihood, so none is given. ${ADVICE}`],
  };
}
