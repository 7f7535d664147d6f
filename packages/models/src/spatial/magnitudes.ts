import type { Random } from "@aftershock/base";
import { MagnitudeDistribution } from "@aftershock/events";
import type { ModelState } from "@aftershock/process";

/** `average` integrates over the logarithm of the share of larger events, in this many steps down to e^−depth. */
const AVERAGING = { steps: 2000, depth: 30 };
/** A mark is never impossible, or one event could make a likelihood infinite. */
const LEAST_MARK_SHARE = 1e-7;

/** The magnitudes of a model that takes them to be independent of times and places. */
export class MagnitudeLaw extends MagnitudeDistribution {
  static restore({ arrays }: ModelState): MagnitudeLaw {
    return new MagnitudeLaw(Float64Array.from(arrays.magnitudes?.values ?? []));
  }

  /**
   * A magnitude less the mean one, in units of the mean excess; 0 where it is missing. Values far beyond those seen are
   * clamped.
   */
  standardise(magnitude: number | undefined): number {
    if (!this.isKnown || magnitude === undefined || Number.isNaN(magnitude)) return 0;
    return Math.max(-4, (Math.min(magnitude, this.greatest + 4 * this.excess) - this.least) / this.excess - 1);
  }

  /** The mean over the law of a function of the standardised magnitude. */
  average(of: (standard: number) => number): number {
    if (!this.isKnown) return of(0);
    const ratio = Math.exp(-AVERAGING.depth / AVERAGING.steps);
    let total = 0;
    for (let step = 0, share = 1; step < AVERAGING.steps; step++, share *= ratio) {
      total += share * (1 - ratio) * of(this.standardise(this.atShare(share * Math.sqrt(ratio))));
    }
    return total;
  }

  /** Where the marks are bins of the magnitudes, the share of each. It is steadier than a count of the few large events. */
  markShares(): Float64Array | undefined {
    if (!this.markRanges || this.markRanges.some(({ low, high }) => low === high)) return undefined;
    const shares = Float64Array.from(this.markRanges, ({ low, high }) =>
      Math.max(LEAST_MARK_SHARE, this.shareFrom(low) - this.shareFrom(high)),
    );
    const total = shares.reduce((sum, share) => sum + share);
    return shares.map((share) => share / total);
  }

  /** For a model's readable parameters. */
  describe(): { bValue?: number; bValueError?: number; completeness?: number } {
    if (!this.isKnown) return {};
    const bValue = Math.LOG10E / this.excess;
    if (!this.isSeismic) return { bValue };
    return { bValue, bValueError: bValue / Math.sqrt(this.events), completeness: this.least };
  }

  /** For `NextEventLaw.sampleMagnitudes`. */
  sampler(): ((at: unknown, marks: Int32Array, random: Random) => Float64Array) | undefined {
    if (!this.isKnown) return undefined;
    return (_, marks, random) => Float64Array.from(marks, (mark) => this.draw(mark, random));
  }
}
