import type { Integrand, Panel } from "@aftershock/numerics";
import {
  HIGHEST,
  NEXT_HIGHEST,
  NODE_COUNT,
  nodeSum,
  roughness,
  sum,
  TO_PARTIAL_INTEGRALS,
  WEIGHTS,
} from "@aftershock/numerics";
import type { Precision } from "../point-process";
import type { LawSampler } from "./law-sampler";
import type { WaitProfile } from "./wait-profile";

const LAST = NODE_COUNT - 1;

/** Integrates each mark's next-event density λ_k(t)·exp(−Λ(t)), and its first moment, from the intensity alone. */
export class DensityIntegrand implements Integrand {
  /** Both [items, marks]. */
  readonly masses: Float64Array;
  readonly moments: Float64Array;
  /** Λ so far, or Infinity for an item whose remaining mass has been shared out. */
  readonly compensators: Float64Array;

  private readonly means: Float64Array;
  private readonly rates = new Float64Array(NODE_COUNT);
  private readonly survivals = new Float64Array(NODE_COUNT);
  private readonly weighted = new Float64Array(NODE_COUNT);
  /** [marks, NODE_COUNT] */
  private readonly densities: Float64Array;
  private readonly panelMasses: Float64Array;
  private readonly panelMoments: Float64Array;
  private panelCompensator = 0;

  constructor(
    private readonly sampler: LawSampler,
    private readonly precision: Precision,
    private readonly farthest: number,
    private readonly profiles?: WaitProfile[],
  ) {
    const { marks, scales } = sampler;
    this.masses = new Float64Array(scales.length * marks);
    this.moments = new Float64Array(scales.length * marks);
    this.compensators = new Float64Array(scales.length);
    this.means = new Float64Array(scales.length);
    this.densities = new Float64Array(marks * NODE_COUNT);
    this.panelMasses = new Float64Array(marks);
    this.panelMoments = new Float64Array(marks);
  }

  evaluate(items: Int32Array, times: Float64Array): void {
    this.sampler.readIntensity(items, times);
  }

  judge(panel: Panel): number {
    const { rates, survivals, weighted, sampler } = this;
    const { item, times, slopes } = panel;
    sampler.totals(panel, rates);
    this.panelCompensator = nodeSum(WEIGHTS, rates);
    for (let node = 0; node < NODE_COUNT; node++) {
      const survival = Math.exp(-this.compensators[item] - nodeSum(TO_PARTIAL_INTEGRALS[node], rates));
      survivals[node] = survival * slopes[node];
      weighted[node] = survival * rates[node] * times[node];
    }
    const before = survivals[0] / slopes[0];
    const after = survivals[LAST] / slopes[LAST];
    const leastMean = this.means[item] + nodeSum(WEIGHTS, weighted) + after * times[LAST];
    // An error in Λ matters in proportion to the share of the mass, or of the mean, that is still to come.
    const atStake = Math.max(before, Math.min(1, (before * times[LAST]) / leastMean));
    const compensatorError = Math.max(roughness(rates), 10 * sampler.missed(panel, this.panelCompensator));
    const massError = Math.abs(this.integrateTotal(slopes) - (before - after)) * 30;
    const meanError = leastMean > 0 ? roughness(weighted) / leastMean : 0;
    const worst = Math.max(compensatorError * atStake, massError, meanError, this.integrateMarks(panel));
    return worst / this.precision.tolerance;
  }

  accept(panel: Panel): boolean {
    const { marks, values } = this.sampler;
    const { item, slot, times, slopes } = panel;
    for (let mark = 0; mark < marks; mark++) {
      this.masses[item * marks + mark] += this.panelMasses[mark];
      this.moments[item * marks + mark] += this.panelMoments[mark];
    }
    this.means[item] += sum(this.panelMoments);
    this.compensators[item] += this.panelCompensator;
    this.sampler.advance(panel);
    this.profiles?.[item].add(panel, this.densities);

    const survival = Math.exp(-this.compensators[item]);
    const rate = this.rates[LAST] / slopes[LAST];
    const laterWait = times[LAST] + Math.min(1 / rate, this.farthest);
    if (survival * laterWait > this.precision.negligible * this.means[item]) return false;
    // What little is left is shared out as if the intensity stayed as it is.
    for (let mark = 0; rate > 0 && mark < marks; mark++) {
      const mass = (survival * values[(slot * NODE_COUNT + LAST) * marks + mark]) / rate;
      this.masses[item * marks + mark] += mass;
      this.moments[item * marks + mark] += mass * laterWait;
    }
    this.compensators[item] = Infinity;
    return true;
  }

  private integrateTotal(slopes: Float64Array): number {
    let mass = 0;
    for (let node = 0; node < NODE_COUNT; node++) {
      mass += (WEIGHTS[node] * this.rates[node] * this.survivals[node]) / slopes[node];
    }
    return mass;
  }

  /** Fills in each mark's share of the panel, and returns the largest relative error among them. */
  private integrateMarks({ item, slot, times }: Panel): number {
    const { marks, values } = this.sampler;
    const { survivals, densities } = this;
    let worst = 0;
    for (let mark = 0; mark < marks; mark++) {
      let mass = 0;
      let moment = 0;
      let highest = 0;
      let nextHighest = 0;
      for (let node = 0; node < NODE_COUNT; node++) {
        const density = values[(slot * NODE_COUNT + node) * marks + mark] * survivals[node];
        densities[mark * NODE_COUNT + node] = density;
        mass += WEIGHTS[node] * density;
        moment += WEIGHTS[node] * density * times[node];
        highest += HIGHEST[node] * density;
        nextHighest += NEXT_HIGHEST[node] * density;
      }
      this.panelMasses[mark] = mass;
      this.panelMoments[mark] = moment;
      const size = this.masses[item * marks + mark] + mass + this.precision.rarest;
      worst = Math.max(worst, (Math.abs(highest) + Math.abs(nextHighest)) / size);
    }
    return worst;
  }
}
