import type { Random } from "@aftershock/base";
import { dot } from "@aftershock/numerics";
import type { PointProcess } from "@aftershock/process";
import { type ProcessState, stateProcess } from "../state-process";
import { compactExcitation, type Excitation, mixtureExcitation } from "./excitation";
import type { HawkesModel } from "./layout";
import { hawkesParameters } from "./parameters";
import { HawkesParticles } from "./particles";

export function hawkesProcess(model: HawkesModel, facts: Record<string, unknown> = {}): PointProcess {
  const { layout, point } = model;
  const kernels = layout.kernels(point);
  const calm =
    kernels[0].kind === "compact"
      ? compactExcitation(model, kernels[0])
      : mixtureExcitation(
          model,
          kernels.filter((kernel) => kernel.kind === "mixture"),
        );
  const totals = layout.totals(point).slice(0, layout.cycle.knots);
  const baseline = { model, totals, highest: Math.max(...totals), exposure: new Float64Array(totals.length) };
  const process = stateProcess({
    markCount: layout.markCount,
    begin: (time) => new HawkesState(baseline, time, calm),
    parameters: { ...hawkesParameters(model), ...facts },
  });
  return { ...process, particles: { isAdditive: true, of: (sequence) => new HawkesParticles(model, sequence) } };
}

interface Baseline {
  model: HawkesModel;
  /** The sum over marks at each knot, and the highest of those. */
  totals: Float64Array;
  highest: number;
  /** Scratch, one entry per knot. */
  exposure: Float64Array;
}

class HawkesState implements ProcessState {
  constructor(
    private readonly baseline: Baseline,
    private readonly time: number,
    private readonly excitation: Excitation,
  ) {}

  intensity(wait: number, out: Float64Array, offset: number): void {
    const { layout, point } = this.baseline.model;
    for (let mark = 0; mark < layout.markCount; mark++) {
      out[offset + mark] = layout.cycle.interpolate(point, mark * layout.width, this.time + wait);
    }
    this.excitation.addIntensity(wait, out, offset);
  }

  compensator(wait: number): number {
    const { model, totals, exposure } = this.baseline;
    if (totals.length === 1) return totals[0] * wait + this.excitation.mass(wait);
    model.layout.cycle.addExposure(this.time, wait, exposure.fill(0));
    return dot(totals, exposure) + this.excitation.mass(wait);
  }

  /** Background and triggered events are independent until one comes, so the wait is the sooner of their first. */
  sampleWait(random: Random): number {
    const { model, totals, highest } = this.baseline;
    let wait = random.exponential() / highest;
    while (
      totals.length > 1 &&
      random.uniform() * highest > model.layout.cycle.interpolate(totals, 0, this.time + wait)
    ) {
      wait += random.exponential() / highest;
    }
    return this.excitation.sampleWait(wait, random);
  }

  after(wait: number, mark: number): ProcessState {
    return new HawkesState(this.baseline, this.time + wait, this.excitation.after(wait, mark));
  }
}
