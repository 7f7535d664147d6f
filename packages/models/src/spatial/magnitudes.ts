import type { Random } from "@aftershock/base";
import type { EventLog } from "@aftershock/events";

/** Simulated magnitudes stop this many mean excesses above the largest seen, so that cascades stay finite. */
const HEADROOM = 1;

/** The Gutenberg–Richter law: magnitudes are exponential above the least one recorded, and independent of all else. */
export class MagnitudeLaw {
  static readonly SIZE = 3;
  readonly least: number;
  /** The mean excess over the least. It is 0 where the training data have no magnitudes, or only one value. */
  readonly excess: number;
  private readonly greatest: number;

  /** The numbers that the constructor takes. */
  static measure({ sequences }: EventLog): Float64Array {
    let least = Infinity;
    let greatest = -Infinity;
    let total = 0;
    let count = 0;
    for (const { magnitudes = [] } of sequences) {
      for (const magnitude of magnitudes) {
        if (Number.isNaN(magnitude)) continue;
        least = Math.min(least, magnitude);
        greatest = Math.max(greatest, magnitude);
        total += magnitude;
        count++;
      }
    }
    return greatest > least ? Float64Array.of(least, total / count - least, greatest) : new Float64Array(3);
  }

  constructor(numbers: Float64Array) {
    [this.least, this.excess, this.greatest] = numbers;
  }

  get isKnown(): boolean {
    return this.excess > 0;
  }

  /**
   * A magnitude less the mean one, in units of the mean excess; 0 where it is missing. Values far beyond those seen are
   * clamped.
   */
  standardise(magnitude: number | undefined): number {
    if (!this.isKnown || magnitude === undefined || Number.isNaN(magnitude)) return 0;
    return Math.max(-4, (Math.min(magnitude, this.greatest + 4 * this.excess) - this.least) / this.excess - 1);
  }

  /** For `NextEventLaw.sampleMagnitudes`. */
  sampler(): ((at: unknown, marks: Int32Array, random: Random) => Float64Array) | undefined {
    if (!this.isKnown) return undefined;
    const reach = -Math.expm1(-((this.greatest - this.least) / this.excess + HEADROOM));
    return (_, marks, random) =>
      Float64Array.from(marks, () => this.least - this.excess * Math.log1p(-reach * random.uniform()));
  }
}
