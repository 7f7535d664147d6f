import { logGamma } from "@aftershock/numerics";
import type { OmoriShape } from "./omori";

const LOG_STEP = Math.LN2 / 2;
/** Decays slower than this share of the taper are taken as one. */
const SLOWEST = 1e-3;

/**
 * The tapered Omori law as a sum of exponentials, so that the rate from all earlier events is a state of fixed size.
 * They are the trapezoid rule, in log s, for (1 + age/c)^−p = ∫ (sc)^p · e^(−s(c + age)) d log s / Γ(p). Every second
 * decay is twice as fast, so all follow from two by squaring.
 */
export class Decays {
  readonly size: number;
  /** Of each exponential at age 0. */
  readonly heights: Float64Array;
  /** The integral of each, from a height of 1. */
  readonly lifetimes: Float64Array;
  /** After `pass`: the share of each that is left, and the share that has gone, which keeps its precision when small. */
  readonly left: Float64Array;
  readonly gone: Float64Array;
  private readonly speeds: Float64Array;
  private readonly taper: number;
  private passed = Number.NaN;

  constructor({ c, p, tau }: OmoriShape) {
    const slowest = SLOWEST / Math.max(tau, c);
    this.size = 3 + Math.ceil(Math.log((25 + 3 * p) / c / slowest) / LOG_STEP);
    this.taper = 1 / tau;
    this.speeds = Float64Array.from({ length: this.size }, (_, term) => slowest * Math.exp((term - 1) * LOG_STEP));
    this.heights = this.speeds.map(
      (speed) => (LOG_STEP / c) * Math.exp(p * Math.log(speed * c) - speed * c - logGamma(p)),
    );
    // The first stands for the geometric series of all that are slower, at their mean speed.
    this.heights[0] = (this.heights[1] * Math.exp(slowest * c)) / Math.expm1(p * LOG_STEP);
    this.speeds[0] = (slowest * Math.expm1(p * LOG_STEP)) / Math.expm1((p + 1) * LOG_STEP);
    this.heights[0] *= Math.exp(-this.speeds[0] * c);
    this.lifetimes = this.speeds.map((speed) => 1 / (speed + this.taper));
    this.left = new Float64Array(this.size);
    this.gone = new Float64Array(this.size);
  }

  pass(wait: number): void {
    if (wait === this.passed) return;
    this.passed = wait;
    const { left, gone, speeds, size } = this;
    const tapered = -Math.expm1(-this.taper * wait);
    for (let term = 0; term < 3; term++) gone[term] = -Math.expm1(-speeds[term] * wait);
    for (let term = 3; term < size; term++) gone[term] = gone[term - 2] + gone[term - 2] * (1 - gone[term - 2]);
    for (let term = 0; term < size; term++) {
      const kept = 1 - gone[term];
      left[term] = kept * (1 - tapered);
      gone[term] += kept * tapered;
    }
  }
}
