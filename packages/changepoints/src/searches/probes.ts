import type { Random } from "@aftershock/base";
import type { Change, SegmentModel, Split } from "../segment-model";
import { bestSplit, byGain } from "./best-split";
import type { Quota } from "./seeded-search";

/** Scores a change near `centre`, looking `reach` steps to each side. */
export type Probe = (model: SegmentModel, centre: number, reach: number, least: number) => Split;

/** DCPD-W: the best single change inside the window, by alternating fits and assignments. */
export const windowSplit: Probe = (model, centre, reach, least) =>
  bestSplit(model, centre - reach, centre + reach, least, centre);

/** GLR: how much better the window after the centre is explained by its own fit than by the window before. */
export const likelihoodRatio: Probe = (model, centre, reach) =>
  ratioAfter(model, centre - reach, centre, centre + reach);

/** The score statistic of the window after the centre, at the parameters fitted to everything before it. */
export const scoreStatistic: Probe = (model, centre, reach) => ({
  index: centre,
  gain: model.fit(0, centre).score(centre, centre + reach),
});

/** Greedy selection: as GLR, but the two windows are all that lies before and all that lies after. */
export const wholeRatio: Probe = (model, centre) => ratioAfter(model, 0, centre, model.size);

function ratioAfter(model: SegmentModel, from: number, index: number, to: number): Split {
  const carriedOver = model.fit(from, index).terms(index, to);
  return { index, gain: model.fit(index, to).logLikelihood - carriedOver.reduce((sum, term) => sum + term, 0) };
}

/** Where and how a probe slides along a timeline. */
export interface Slide {
  probe: Probe;
  reach: number;
  least: number;
  centres: number[];
  /** Whether the probe looks no further than its window. */
  isLocal: boolean;
}

const NULL_BLOCK = 8;

/**
 * One draw of the probe's score under the null hypothesis, by a block bootstrap of the timeline's steps. Each step
 * keeps the excitation that it had, so resampling removes changes and leaves bursts explained.
 */
export function nullScore(model: SegmentModel, slide: Slide, random: Random): number {
  const { probe, reach, least, centres, isLocal } = slide;
  const steps = new Int32Array(isLocal ? 2 * reach : model.size);
  for (let at = 0; at < steps.length; at++) {
    steps[at] = at % NULL_BLOCK === 0 ? random.integer(model.size) : (steps[at - 1] + 1) % model.size;
  }
  return probe(model.resample(steps), isLocal ? reach : centres[random.integer(centres.length)], reach, least).gain;
}

/**
 * The Monte Carlo threshold. The false-alarm rate is divided among the nearly independent windows, which puts the
 * wanted quantile beyond the largest simulated score. It is extrapolated from an exponential tail fitted to the top
 * quarter of the scores.
 */
export function nullThreshold(scores: number[], size: number, slide: Slide, falseAlarmRate: number): number {
  const top = scores.toSorted((a, b) => b - a).slice(0, Math.ceil(scores.length / 4));
  const floor = top[top.length - 1];
  const scale = top.reduce((sum, score) => sum + score - floor, 0) / (top.length - 1);
  const independentWindows = Math.min(slide.centres.length, (8 * size) / slide.reach);
  return floor + scale * Math.log(independentWindows / (4 * falseAlarmRate));
}

/** The strongest scores, no two within `distance` steps, since overlapping windows report the same change. */
export function peaksOf(scores: Split[], distance: number, quota: Quota, threshold: number): Change[] {
  const peaks: Split[] = [];
  for (const split of scores.toSorted(byGain)) {
    if (quota.count === undefined ? split.gain <= threshold : peaks.length === quota.count) break;
    if (peaks.every(({ index }) => Math.abs(index - split.index) >= distance)) peaks.push(split);
  }
  return peaks.sort((a, b) => a.index - b.index);
}
