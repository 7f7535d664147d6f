// The scores of one forecast, from its simulated futures and what came.
import { mean, sum } from "@aftershock/numerics";
import {
  brierScore,
  countRmse,
  gapErrors,
  rankedProbabilityScore,
  transportDistance,
  windowDistance,
} from "./distances";
import { averageFuture, bestGuess, type Future, markSharesAt, timesAt } from "./futures";
import type { ForecastMetricName } from "./metric-descriptions";

type Scores = Partial<Record<ForecastMetricName, number>>;

const PUBLISHED_PATHS = 5;

/**
 * The published protocol averages five paths into one forecast. Here every five paths make such a forecast, and the
 * score is their mean: the same quantity, with less noise. A score that needs events which never came is NaN.
 */
export function scoreNextEvents(futures: Future[], truth: Future, markCount: number): Scores {
  const errorsOf = (guess: Future) => {
    const isWhole = guess.times.length === truth.times.length;
    const gaps = isWhole ? gapErrors(guess, truth) : { rmse: Number.NaN, smape: Number.NaN };
    return { otd: transportDistance(guess, truth), counts: countRmse(guess, truth, markCount), ...gaps };
  };
  const published = Array.from({ length: futures.length / PUBLISHED_PATHS }, (_, group) =>
    errorsOf(averageFuture(futures.slice(group * PUBLISHED_PATHS, (group + 1) * PUBLISHED_PATHS), markCount)),
  );
  const best = errorsOf(bestGuess(futures, markCount));
  const areWhole = futures.every(({ times }) => times.length === truth.times.length);
  const proper = areWhole && {
    timeCrps: mean(truth.times.map((time, event) => rankedProbabilityScore(timesAt(futures, event), time))),
    markBrier: mean(
      truth.marks.map((mark, event) => brierScore(markSharesAt(futures, event, markCount), futures.length, mark)),
    ),
  };
  return {
    otd: mean(published.map(({ otd }) => otd)),
    countRmse: mean(published.map(({ counts }) => counts)),
    gapRmse: mean(published.map(({ rmse }) => rmse)),
    smape: mean(published.map(({ smape }) => smape)),
    bestGuessOtd: best.otd,
    bestGuessCountRmse: best.counts,
    bestGuessGapRmse: best.rmse,
    bestGuessSmape: best.smape,
    ...proper,
  };
}

/** The CRPS of the running count, averaged over the window, is the sum of those of the padded times. */
export function scoreWindow(futures: Future[], truth: Future, length: number, markCount: number): Scores {
  const longest = Math.max(truth.times.length, ...futures.map(({ times }) => times.length));
  const byPosition = Array.from({ length: longest }, (_, event) => {
    const padded = timesAt(futures, event).map((time) => Math.min(time, length));
    return rankedProbabilityScore(padded, truth.times[event] ?? length);
  });
  return {
    windowDistance: mean(futures.map(({ times }) => windowDistance(times, truth.times, length))),
    bestGuessWindowDistance: windowDistance(bestGuess(futures, markCount).times, truth.times, length),
    windowCrps: sum(byPosition) / length,
  };
}
