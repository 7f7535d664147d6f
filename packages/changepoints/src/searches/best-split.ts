import type { Regime, SegmentModel, Split } from "../segment-model";
import { assignSteps, cumulativeSums } from "./assignment";

const STARTS = [1 / 16, 1 / 4, 1 / 2, 3 / 4, 15 / 16];
const STARTS_FOLLOWED = 2;
const MOST_ROUNDS = 12;

interface FittedSplit extends Split {
  regimes: Regime[];
}

/**
 * The one change that best splits a range, leaving `least` steps on each side; the range must hold twice that. Where
 * the model has no closed form, fitting and assignment alternate as in DCPD, from several starts and from `hint`.
 */
export function bestSplit(model: SegmentModel, from: number, to: number, least: number, hint?: number): Split {
  if (model.gains) {
    const gains = model.gains(from, to);
    let best = least;
    for (let offset = least; offset <= to - from - least; offset++) if (gains[offset] > gains[best]) best = offset;
    return { index: from + best, gain: gains[best] };
  }
  const whole = model.fit(from, to).logLikelihood;
  const splitAt = (index: number): FittedSplit => {
    const regimes = [model.fit(from, index), model.fit(index, to)];
    return { index, regimes, gain: regimes[0].logLikelihood + regimes[1].logLikelihood - whole };
  };
  const refine = (start: FittedSplit): Split => {
    let split = start;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const terms = split.regimes.map((regime) => regime.terms(from, to));
      const index = from + assignSteps(terms, least)[0];
      const next = index === split.index ? split : splitAt(index);
      if (next.gain <= split.gain) break;
      split = next;
    }
    return { index: split.index, gain: split.gain };
  };
  const starts = startsIn(from, to, least);
  return [...new Set(hint === undefined ? starts : [hint, ...starts])]
    .map(splitAt)
    .sort(byGain)
    .slice(0, STARTS_FOLLOWED)
    .map(refine)
    .sort(byGain)[0];
}

/**
 * The gain of a change at each index of a range: exact, or else the best under the regimes of `index` and of a few
 * other splits. It is −∞ within `least` steps of either end.
 */
export function gainProfile(model: SegmentModel, from: number, to: number, least: number, index: number): Float64Array {
  const gains = model.gains?.(from, to) ?? gainsUnderRegimes(model, from, to, [index, ...startsIn(from, to, least)]);
  return gains.fill(Number.NEGATIVE_INFINITY, 0, least).fill(Number.NEGATIVE_INFINITY, to - from - least + 1);
}

function gainsUnderRegimes(model: SegmentModel, from: number, to: number, anchors: number[]): Float64Array {
  const whole = model.fit(from, to).logLikelihood;
  const gains = new Float64Array(to - from).fill(Number.NEGATIVE_INFINITY);
  for (const index of anchors) {
    const before = model.fit(from, index);
    const after = model.fit(index, to);
    const [left, right] = [before, after].map((regime) => cumulativeSums(regime.terms(from, to)));
    const offset = before.logLikelihood + after.logLikelihood - whole - (left[index - from] - right[index - from]);
    for (let step = 0; step < gains.length; step++)
      gains[step] = Math.max(gains[step], left[step] - right[step] + offset);
  }
  return gains;
}

function startsIn(from: number, to: number, least: number): number[] {
  return STARTS.map((share) => from + Math.min(Math.max(Math.round(share * (to - from)), least), to - from - least));
}

/** The log-likelihood that a change at `index` gains within a range. */
export function gainAt(model: SegmentModel, from: number, index: number, to: number): number {
  const parts = model.fit(from, index).logLikelihood + model.fit(index, to).logLikelihood;
  return parts - model.fit(from, to).logLikelihood;
}

/** Strongest first. */
export function byGain(a: Split, b: Split): number {
  return b.gain - a.gain;
}
