/**
 * The running rates of a Hawkes process with a ladder of exponential kernels, on a calendar's clock. Rung 0 never fades
 * and is the background. Each other is the recent rate of events over its memory: short ones are bursts and long ones
 * are the level. The intensity is the calendar's rate times a weighted sum of the rungs.
 */
export class Ladder {
  constructor(
    /** Infinity, and then ascending. */
    readonly memories: Float64Array,
    /** The training data's mean rate. */
    readonly rate: number,
  ) {}

  /** Rungs that remember at least this many events are levels. */
  isLevel(rung: number): boolean {
    return this.memories[rung] * this.rate > 10;
  }

  /** Before any event the levels stand at the mean rate, and nothing is excited. */
  begin(): Float64Array {
    return this.memories.map((_, rung) => (this.isLevel(rung) ? this.rate : 0));
  }

  /** The integral of a rung that stands at 1, over the next `exposure`. */
  mass(rung: number, exposure: number): number {
    const memory = this.memories[rung];
    return rung === 0 ? exposure : -memory * Math.expm1(-exposure / memory);
  }

  fade(rates: Float64Array, exposure: number): void {
    for (let rung = 1; rung < rates.length; rung++) rates[rung] *= Math.exp(-exposure / this.memories[rung]);
  }

  excite(rates: Float64Array): void {
    for (let rung = 1; rung < rates.length; rung++) rates[rung] += 1 / this.memories[rung];
  }
}

/** Holds the weights of the rungs that events excite to a sum of 1, above which the process would explode. */
export function holdStable(weights: Float64Array): Float64Array {
  const excited = weights.reduce((total, weight) => total + weight, -weights[0]);
  return excited > 1 ? weights.map((weight, rung) => (rung === 0 ? weight : weight / excited)) : weights;
}
