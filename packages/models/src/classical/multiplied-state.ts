import type { Random } from "@aftershock/base";
import { findRoot } from "@aftershock/numerics";
import type { RateFactor } from "@aftershock/process/covariates";
import type { EventDetails, ProcessState } from "./state-process";

/** Beyond this compensator the survival is 0 in float64, so the factor's later steps need not be visited. */
const CERTAIN = 800;

/** The state of a process whose whole intensity is another's, multiplied by the covariates' factor. */
export class MultipliedState implements ProcessState {
  constructor(
    private readonly inner: ProcessState,
    private readonly factor: RateFactor,
    private readonly time: number,
    private readonly markCount: number,
  ) {}

  intensity(wait: number, out: Float64Array, offset: number): void {
    this.inner.intensity(wait, out, offset);
    const factor = this.factor.at(this.time + wait);
    for (let mark = 0; mark < this.markCount; mark++) out[offset + mark] *= factor;
  }

  compensator(wait: number): number {
    let total = 0;
    let before = 0;
    for (const { until, factor } of this.factor.stepsAfter(this.time)) {
      const end = total > CERTAIN ? wait : Math.min(wait, until);
      const after = this.inner.compensator(end);
      total += factor * (after - before);
      before = after;
      if (!(end < wait)) break;
    }
    return total;
  }

  sampleWait(random: Random): number {
    const { inner } = this;
    let rest = random.exponential();
    let start = 0;
    let before = 0;
    for (const { until, factor } of this.factor.stepsAfter(this.time)) {
      const target = before + rest / factor;
      const after = until < Infinity ? inner.compensator(until) : Infinity;
      if (after >= target) return this.invert(target, start, until);
      rest -= factor * (after - before);
      start = until;
      before = after;
    }
    return Infinity;
  }

  after(wait: number, mark: number, details?: EventDetails): ProcessState {
    return new MultipliedState(this.inner.after(wait, mark, details), this.factor, this.time + wait, this.markCount);
  }

  get withDrawnRates(): ProcessState["withDrawnRates"] {
    const { inner, factor, time, markCount } = this;
    const draw = inner.withDrawnRates?.bind(inner);
    return draw && ((random) => new MultipliedState(draw(random), factor, time, markCount));
  }

  /** The wait in [start, end] at which the inner compensator reaches `target`. */
  private invert(target: number, start: number, end: number): number {
    const { inner } = this;
    const rates = new Float64Array(this.markCount);
    inner.intensity(start, rates, 0);
    const guess = (target - inner.compensator(start)) / rates.reduce((total, rate) => total + rate);
    let length = Math.max(guess, Number.MIN_VALUE);
    while (start + length < end && inner.compensator(start + length) < target) length *= 2;
    length = Math.min(length, end - start);
    return start + length * findRoot((share) => inner.compensator(start + share * length) - target, 0, 1);
  }
}
