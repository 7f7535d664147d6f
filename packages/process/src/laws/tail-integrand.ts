import type { Integrand, Panel } from "@aftershock/numerics";
import { NODE_COUNT, nodeSum, roughness, WEIGHTS } from "@aftershock/numerics";
import type { Precision, Waits } from "../point-process";
import type { LawSampler } from "./law-sampler";

const LAST = NODE_COUNT - 1;

/**
 * Integrates a law's tail Γ(k, t), whose value at 0 is mark k's probability and whose integral is its first moment.
 * The tail is smoother than the density, so this takes fewer panels.
 */
export class TailIntegrand implements Integrand {
  /** Both [items, marks]. */
  readonly masses: Float64Array;
  readonly moments: Float64Array;

  private tails: Float64Array = new Float64Array(0);
  private readonly values = new Float64Array(NODE_COUNT);
  private readonly panelMoments: Float64Array;

  constructor(
    private readonly sampler: LawSampler,
    private readonly precision: Precision,
    private readonly tail: (at: Waits) => Float64Array,
  ) {
    this.masses = new Float64Array(sampler.scales.length * sampler.marks);
    this.moments = new Float64Array(this.masses.length);
    this.panelMoments = new Float64Array(sampler.marks);
  }

  evaluate(items: Int32Array, times: Float64Array): void {
    this.tails = this.tail(this.sampler.queries(items, times));
  }

  judge({ item, slot, slopes }: Panel): number {
    const { marks } = this.sampler;
    const floor = this.precision.rarest * this.sampler.scales[item];
    let worst = 0;
    for (let mark = 0; mark < marks; mark++) {
      for (let node = 0; node < NODE_COUNT; node++) {
        this.values[node] = this.tails[(slot * NODE_COUNT + node) * marks + mark] * slopes[node];
      }
      this.panelMoments[mark] = nodeSum(WEIGHTS, this.values);
      const size = this.moments[item * marks + mark] + this.panelMoments[mark] + floor;
      worst = Math.max(worst, roughness(this.values) / size);
    }
    return worst / this.precision.tolerance;
  }

  accept({ item, slot, start, times }: Panel): boolean {
    const { marks } = this.sampler;
    const floor = this.precision.rarest * this.sampler.scales[item];
    let isDone = true;
    for (let mark = 0; mark < marks; mark++) {
      const cell = item * marks + mark;
      if (start === 0) this.masses[cell] = this.tails[slot * NODE_COUNT * marks + mark];
      this.moments[cell] += this.panelMoments[mark];
      const left = this.tails[(slot * NODE_COUNT + LAST) * marks + mark] * times[LAST];
      if (left > this.precision.negligible * (this.moments[cell] + floor)) isDone = false;
    }
    return isDone;
  }
}
