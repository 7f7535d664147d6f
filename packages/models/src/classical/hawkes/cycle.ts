import type { LocalShift } from "@aftershock/events";
import type { RateFactor } from "@aftershock/process/covariates";

/**
 * The shape of a baseline that repeats: straight lines between evenly spaced knots. The baseline is linear in its
 * values at the knots and has an exact integral. With one knot it is constant. A `factor` of covariates multiplies it.
 */
export class Cycle {
  private readonly spacing: number;

  /** The first knot lies at `origin`. With a `shift`, the cycle runs in local time and follows changes of the clocks. */
  constructor(
    readonly knots = 1,
    readonly period = 1,
    readonly origin = 0,
    private readonly shift?: LocalShift,
    readonly factor?: RateFactor,
  ) {
    this.spacing = period / knots;
  }

  withFactor(factor: RateFactor | undefined): Cycle {
    return new Cycle(this.knots, this.period, this.origin, this.shift, factor);
  }

  /** The baseline at `time`, given its values at the knots from `values[offset]` on. */
  interpolate(values: Float64Array, offset: number, time: number): number {
    return this.shape(values, offset, time) * (this.factor?.at(time) ?? 1);
  }

  /** The same without the factor. */
  shape(values: Float64Array, offset: number, time: number): number {
    if (this.knots === 1) return values[offset];
    const position = this.position(time);
    const knot = Math.floor(position);
    const left = values[offset + knot];
    return left + (position - knot) * (values[offset + ((knot + 1) % this.knots)] - left);
  }

  /** Writes each knot's share of the baseline at `time` to the start of `out`. */
  shares(time: number, out: Float64Array): void {
    const factor = this.factor?.at(time) ?? 1;
    if (this.knots === 1) {
      out[0] = factor;
      return;
    }
    const position = this.position(time);
    const knot = Math.floor(position);
    out.fill(0, 0, this.knots);
    out[knot] = factor * (knot + 1 - position);
    out[(knot + 1) % this.knots] = factor * (position - knot);
  }

  /** Adds the integral of each knot's share over (time, time + wait] to the start of `out`. */
  addExposure(time: number, wait: number, out: Float64Array): void {
    if (this.knots === 1) out[0] += this.factor?.over(time, wait) ?? wait;
    else if (!this.factor) this.addPiece(time, wait, 1, out);
    else this.factor.eachPiece(time, wait, (start, length, factor) => this.addPiece(start, length, factor, out));
  }

  /** Where `time` falls among the knots: in [0, knots). */
  position(time: number): number {
    return this.localPosition(this.shift ? this.shift.local(time) : time);
  }

  private addPiece(time: number, wait: number, factor: number, out: Float64Array): void {
    if (!this.shift) this.addLocalExposure(time, wait, factor, out);
    else this.shift.eachPiece(time, wait, (local, length) => this.addLocalExposure(local, length, factor, out));
  }

  private addLocalExposure(time: number, wait: number, factor: number, out: Float64Array): void {
    const { knots, period, spacing } = this;
    const remainder = wait % period;
    if (wait >= period) for (let knot = 0; knot < knots; knot++) out[knot] += (factor * (wait - remainder)) / knots;
    const position = this.localPosition(time);
    let passed = position % 1;
    for (let knot = Math.floor(position), rest = remainder / spacing; rest > 0; knot++) {
      const length = Math.min(rest, 1 - passed);
      const toNext = length * (passed + length / 2);
      out[knot % knots] += factor * spacing * (length - toNext);
      out[(knot + 1) % knots] += factor * spacing * toNext;
      rest -= length;
      passed = 0;
    }
  }

  private localPosition(time: number): number {
    return ((((time - this.origin) / this.spacing) % this.knots) + this.knots) % this.knots;
  }
}
