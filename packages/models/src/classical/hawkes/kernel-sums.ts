import type { CompactKernel, Kernel, MixtureKernel, Order } from "./kernel";

/** A kernel summed over the events so far, separately for each source mark. */
export interface KernelSums {
  clear(): void;
  /** Moves on by `gap`, and adds an event there. */
  push(gap: number, mark: number): void;
  /**
   * Writes the sums `wait` after the last event to `out[offset + mark]`. Their derivatives in the log of the timescale
   * go `stride` further on, and those in the log of the exponent, if there is one, as far again.
   */
  read(wait: number, order: Order, out: Float64Array, offset: number, stride: number): void;
}

export function kernelSums(kernel: Kernel, markCount: number): KernelSums {
  return kernel.kind === "mixture" ? new MixtureSums(kernel, markCount) : new CompactSums(kernel, markCount);
}

/** Levels never fade below this, since arithmetic on subnormal numbers is a hundred times slower. */
const FLOOR = 1e-100;

class MixtureSums implements KernelSums {
  /** [terms, marks]: Σ exp(−rate × age), and the same sum weighted by age. */
  private readonly levels: Float64Array;
  private readonly ages: Float64Array;
  /** exp(−rate × decayedWait) for each term. An event is read and then pushed at the same wait. */
  private readonly decays: Float64Array;
  private decayedWait = Number.NaN;

  constructor(
    private readonly kernel: MixtureKernel,
    private readonly markCount: number,
  ) {
    this.levels = new Float64Array(kernel.rates.length * markCount);
    this.ages = new Float64Array(this.levels.length);
    this.decays = new Float64Array(kernel.rates.length);
  }

  clear(): void {
    this.levels.fill(0);
    this.ages.fill(0);
  }

  push(gap: number, mark: number): void {
    const { levels, ages, decays, markCount } = this;
    this.decayBy(gap);
    for (let term = 0, cell = 0; term < decays.length; term++) {
      const decay = decays[term];
      for (const end = cell + markCount; cell < end; cell++) {
        const level = levels[cell] * decay + FLOOR;
        levels[cell] = level;
        ages[cell] = ages[cell] * decay + gap * level;
      }
      levels[term * markCount + mark] += 1;
    }
  }

  read(wait: number, order: Order, out: Float64Array, offset: number, stride: number): void {
    const { levels, ages, decays, markCount } = this;
    const { rates, weights, weightSlopes } = this.kernel;
    this.decayBy(wait);
    if (rates.length === 1) {
      const rate = rates[0];
      const height = decays[0] * (order === 0 ? rate : rate * (-rate) ** order);
      const stretch = rate * wait - order - 1;
      for (let mark = 0; mark < markCount; mark++) {
        out[offset + mark] = height * levels[mark];
        out[offset + mark + stride] = height * (stretch * levels[mark] + rate * ages[mark]);
      }
      return;
    }
    for (let mark = 0; mark < markCount; mark++) {
      let value = 0;
      let byTimescale = 0;
      let byExponent = 0;
      for (let term = 0, cell = mark; term < rates.length; term++, cell += markCount) {
        const rate = rates[term];
        const height = weights[term] * decays[term] * (order === 0 ? rate : rate * (-rate) ** order);
        value += height * levels[cell];
        byTimescale += height * rate * (wait * levels[cell] + ages[cell]);
        byExponent += height * weightSlopes[term] * levels[cell];
      }
      out[offset + mark] = value;
      out[offset + mark + stride] = byTimescale - (order + 1) * value;
      out[offset + mark + 2 * stride] = byExponent;
    }
  }

  private decayBy(wait: number): void {
    if (wait === this.decayedWait) return;
    const { rates } = this.kernel;
    for (let term = 0; term < rates.length; term++) {
      const exponent = rates[term] * wait;
      this.decays[term] = exponent < 200 ? Math.exp(-exponent) : 0;
    }
    this.decayedWait = wait;
  }
}

class CompactSums implements KernelSums {
  private readonly times: number[] = [];
  private readonly marks: number[] = [];
  private now = 0;
  /**
   * [marks, orders −1 to 2, 2]: Σ profile(x) and Σ x × profile′(x) at `summedWait`. One pass serves orders 0 to 2, which
   * score matching reads in turn.
   */
  private readonly sums: Float64Array;
  private summedWait = Number.NaN;
  private readonly profile = new Float64Array(4);

  constructor(
    private readonly kernel: CompactKernel,
    private readonly markCount: number,
  ) {
    this.sums = new Float64Array(8 * markCount);
  }

  clear(): void {
    this.times.length = 0;
    this.marks.length = 0;
    this.now = 0;
    this.summedWait = Number.NaN;
  }

  push(gap: number, mark: number): void {
    if (gap >= this.kernel.reach) this.clear();
    else this.now += gap;
    this.times.push(this.now);
    this.marks.push(mark);
    this.summedWait = Number.NaN;
  }

  read(wait: number, order: Order, out: Float64Array, offset: number, stride: number): void {
    if (order < 0 || wait !== this.summedWait) this.sum(wait, order < 0);
    let height = 1;
    for (let power = 0; power <= order; power++) height /= this.kernel.timescale;
    for (let mark = 0, cell = 2 * (order + 1); mark < this.markCount; mark++, cell += 8) {
      out[offset + mark] = height * this.sums[cell];
      out[offset + mark + stride] = -height * ((order + 1) * this.sums[cell] + this.sums[cell + 1]);
    }
  }

  private sum(wait: number, withTails: boolean): void {
    const { times, marks, now, sums, profile, kernel } = this;
    for (let cell = 0; cell < sums.length; cell++) sums[cell] = 0;
    for (let event = times.length - 1; event >= 0; event--) {
      const lag = now - times[event] + wait;
      if (lag >= kernel.reach) break;
      const x = lag / kernel.timescale;
      const first = 8 * marks[event];
      kernel.profile(x, profile);
      if (withTails) {
        sums[first] -= kernel.tail(x);
        sums[first + 1] += x * profile[0];
      }
      sums[first + 2] += profile[0];
      sums[first + 3] += x * profile[1];
      sums[first + 4] += profile[1];
      sums[first + 5] += x * profile[2];
      sums[first + 6] += profile[2];
      sums[first + 7] += x * profile[3];
    }
    this.summedWait = wait;
  }
}
