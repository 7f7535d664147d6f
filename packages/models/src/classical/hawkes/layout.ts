import type { RateFactor } from "@aftershock/process/covariates";
import type { Cycle } from "./cycle";
import type { Kernel, KernelName } from "./kernel";
import { createKernel } from "./kernel-families";

/**
 * How a Hawkes process lies in one vector, in the data's units. First comes a row of `width` coefficients for each
 * target mark: its baseline at each knot, then its branching ratio from each source mark, component by component. A
 * mark's intensity is linear in its row. Then come the log of each component's timescale and, for the power law, the
 * log of its exponent.
 */
export class HawkesLayout {
  readonly width: number;
  /** The number of shape parameters of one component. */
  readonly shapeSize: number;
  /** Where the shape parameters start. */
  readonly shapeStart: number;
  readonly size: number;

  constructor(
    readonly kernel: KernelName,
    readonly markCount: number,
    readonly components: number,
    readonly cycle: Cycle,
    /** Multiplies the whole intensity, which the features and the coefficients then give without it. */
    readonly gain?: RateFactor,
  ) {
    this.width = cycle.knots + components * markCount;
    this.shapeSize = kernel === "power-law" ? 2 : 1;
    this.shapeStart = markCount * this.width;
    this.size = this.shapeStart + components * this.shapeSize;
  }

  /** Where a source mark's coefficient lies within a row. */
  column(component: number, source: number): number {
    return this.cycle.knots + component * this.markCount + source;
  }

  timescaleIndex(component: number): number {
    return this.shapeStart + component * this.shapeSize;
  }

  kernels(point: Float64Array): Kernel[] {
    return Array.from({ length: this.components }, (_, component) => {
      const index = this.timescaleIndex(component);
      return createKernel(this.kernel, Math.exp(point[index]), Math.exp(point[index + this.shapeSize - 1]));
    });
  }

  /** Each mark's baseline at each knot: [marks, knots]. */
  baselines(point: Float64Array): Float64Array {
    const { knots } = this.cycle;
    return new Float64Array(this.markCount * knots).map(
      (_, cell) => point[Math.floor(cell / knots) * this.width + (cell % knots)],
    );
  }

  /** The sum of all rows, in which the total intensity is linear. */
  totals(point: Float64Array): Float64Array {
    const totals = new Float64Array(this.width);
    for (let index = 0; index < this.shapeStart; index++) totals[index % this.width] += point[index];
    return totals;
  }
}

/** A Hawkes process with every parameter given. */
export interface HawkesModel {
  layout: HawkesLayout;
  point: Float64Array;
}
