import { mean } from "@aftershock/numerics";
import type { CsepSummary } from "../csep/results";
import type { CountsAt } from "./baselines";
import type { BacktestForecast, BacktestScore } from "./results";

/** 0.05, 0.10, … 0.95 */
export const SCORED_LEVELS: number[] = Array.from({ length: 19 }, (_, index) => (index + 1) / 20);

/** One method's forecast at one origin, and how it did. It is plain JSON. */
export interface Trial extends BacktestForecast {
  method: string;
  kind: BacktestScore["kind"];
  loss: number;
  covered: boolean;
  csep?: CsepSummary;
}

export function scoreTrial(
  head: Pick<Trial, "method" | "kind" | "at" | "observed">,
  countsAt: CountsAt,
  levels: number[],
  scoredLevels = SCORED_LEVELS,
): Trial {
  const { observed } = head;
  const { quantiles } = countsAt(scoredLevels);
  const losses = scoredLevels.map(
    (level) => (observed - quantiles[level]) * (level - Number(observed < quantiles[level])),
  );
  const covered = observed >= quantiles[0.05] && observed <= quantiles[0.95];
  return { ...head, count: countsAt(levels), loss: mean(losses), covered };
}

export function forecastsOf(trials: Trial[], method: string): BacktestForecast[] {
  return trials
    .filter((trial) => trial.method === method)
    .map(({ at, observed, count }) => ({ at, observed, count }))
    .sort((a, b) => a.at - b.at);
}

/** The scores of `methods`, in that order, and then those of the baselines. */
export function scoreMethods(trials: Trial[], methods: string[]): { scores: BacktestScore[]; bestBaseline: string } {
  const baselines = new Set(trials.filter(({ kind }) => kind === "baseline").map(({ method }) => method));
  const scores = [...methods, ...baselines].map((method) => {
    const own = trials.filter((trial) => trial.method === method).sort((a, b) => a.at - b.at);
    return {
      method,
      kind: own[0].kind,
      pinballLoss: mean(own.map(({ loss }) => loss)),
      coverage: mean(own.map(({ covered }) => Number(covered))),
      bias: mean(own.map(({ count, observed }) => count.mean - observed)),
    };
  });
  const [best] = scores.slice(methods.length).sort((a, b) => a.pinballLoss - b.pinballLoss);
  // Beside a baseline that never erred, any error counts as twice its loss.
  const skillOf = (loss: number): number => (best.pinballLoss > 0 ? 1 - loss / best.pinballLoss : 0 - Math.sign(loss));
  return {
    scores: scores.map((score) => ({ ...score, skill: skillOf(score.pinballLoss) })),
    bestBaseline: best.method,
  };
}
