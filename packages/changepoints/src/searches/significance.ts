import { logGamma } from "@aftershock/numerics";
import type { SegmentModel } from "../segment-model";
import { gainAt } from "./best-split";

/** Tests the best split of any range of one timeline, correcting for all the other ranges that a search tries. */
export class Significance {
  /** How much more the likelihood ratios vary than the model expects, at least 1. Gains are divided by it. */
  readonly dispersion: number;

  constructor(
    private readonly model: SegmentModel,
    private readonly least: number,
  ) {
    this.dispersion = dispersionOf(model, least);
  }

  /**
   * The logarithm of a bound on the chance that steady data shows so strong a split anywhere. Ranges of 2⁻ʲ of the
   * timeline share 1/((j + 1)(j + 2)) of the false-alarm rate, and the shares sum to 1 (a union bound).
   */
  logPValue(gain: number, length: number): number {
    const level = Math.log2(this.model.size / length);
    const logShare = -Math.log((level + 1) * (level + 2) * (2 ** (level + 1) - 1));
    const tail = logSupremumTail((2 * gain) / this.dispersion, this.model.degrees, this.least / length);
    return Math.min(tail - logShare, 0);
  }

  /** The least gain in a range of this length that counts as a change. */
  threshold(falseAlarmRate: number, length: number): number {
    let low = 0;
    let high = 1000 * this.dispersion;
    while (high - low > 1e-3) {
      const middle = (low + high) / 2;
      if (this.logPValue(middle, length) > Math.log(falseAlarmRate)) low = middle;
      else high = middle;
    }
    return high;
  }
}

/**
 * log P(sup > statistic) for twice the log-likelihood ratio over change positions in [trim, 1 − trim], which tends
 * to a squared tied-down Bessel process (DeLong, "Crossing probabilities for a square root boundary by a Bessel
 * process"). The expansion holds in the tail only.
 */
export function logSupremumTail(statistic: number, degrees: number, trim: number): number {
  if (statistic <= degrees + 2) return 0;
  const span = 2 * Math.log((1 - trim) / trim);
  const logDensity = (degrees / 2) * Math.log(statistic / 2) - statistic / 2 - logGamma(degrees / 2);
  return Math.min(logDensity + Math.log((1 - degrees / statistic) * span + 4 / statistic), 0);
}

/**
 * Compares neighbouring blocks of about √size steps. Few pairs straddle a real change, so their median ratio shows
 * the variation that the model leaves unexplained. It counts only where it is clearly above the χ² median.
 */
function dispersionOf(model: SegmentModel, least: number): number {
  const block = Math.max(Math.round(Math.sqrt(model.size)), 2 * least, 5 * model.degrees);
  const pairs = Math.floor(model.size / block) - 1;
  if (pairs < 12) return 1;
  const ratios = Float64Array.from({ length: pairs }, (_, pair) => {
    return 2 * gainAt(model, pair * block, (pair + 1) * block, (pair + 2) * block);
  }).sort();
  const expected = model.degrees * (1 - 2 / (9 * model.degrees)) ** 3;
  const lowerBound = ratios[Math.floor(pairs / 2 - Math.sqrt(pairs))];
  return lowerBound > expected ? ratios[pairs >> 1] / expected : 1;
}
