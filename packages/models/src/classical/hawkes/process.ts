import type { Random } from "@aftershock/base";
import { dot } from "@aftershock/numerics";
import type { PointProcess } from "@aftershock/process";
import { MultipliedState } from "../multiplied-state";
import { drawRateFactor } from "../rate-uncertainty";
import { type ProcessState, stateProcess } from "../state-process";
import type { Cycle } from "./cycle";
import { compactExcitation, type Excitation, mixtureExcitation } from "./excitation";
import type { HawkesModel } from "./layout";
import { hawkesParameters } from "./parameters";
import { HawkesParticles } from "./particles";

/** `evidence` says how closely each mark's baseline is known at each knot: [marks, knots]. */
export function hawkesProcess(
  model: HawkesModel,
  facts: Record<string, unknown> = {},
  evidence?: Float64Array,
): PointProcess {
  const { layout, point } = model;
  const kernels = layout.kernels(point);
  const noExcitation =
    kernels[0].kind === "compact"
      ? compactExcitation(model, kernels[0])
      : mixtureExcitation(
          model,
          kernels.filter((kernel) => kernel.kind === "mixture"),
        );
  const baseline = baselineOf(layout.cycle, layout.baselines(point), evidence);
  const process = stateProcess({
    markCount: layout.markCount,
    begin: (time) => {
      const state = new HawkesState(baseline, time, noExcitation);
      return layout.gain ? new MultipliedState(state, layout.gain, time, layout.markCount) : state;
    },
    parameters: { ...hawkesParameters(model), ...facts },
  });
  // An event's term is then no longer its kernel, which is what explanations read.
  if (facts.multiplied === "all") return process;
  return { ...process, particles: { isAdditive: true, of: (sequence) => new HawkesParticles(model, sequence) } };
}

interface Baseline {
  cycle: Cycle;
  /** [marks, knots] */
  rates: Float64Array;
  evidence?: Float64Array;
  /** The sum over marks at each knot, and the highest of those. */
  totals: Float64Array;
  highest: number;
  /** Scratch, one entry per knot. */
  exposure: Float64Array;
}

function baselineOf(cycle: Cycle, rates: Float64Array, evidence?: Float64Array): Baseline {
  const totals = new Float64Array(cycle.knots);
  for (let cell = 0; cell < rates.length; cell++) totals[cell % cycle.knots] += rates[cell];
  return { cycle, rates, evidence, totals, highest: Math.max(...totals), exposure: new Float64Array(cycle.knots) };
}

class HawkesState implements ProcessState {
  constructor(
    private readonly baseline: Baseline,
    private readonly time: number,
    private readonly excitation: Excitation,
  ) {}

  intensity(wait: number, out: Float64Array, offset: number): void {
    const { cycle, rates } = this.baseline;
    for (let mark = 0; mark * cycle.knots < rates.length; mark++) {
      out[offset + mark] = cycle.interpolate(rates, mark * cycle.knots, this.time + wait);
    }
    this.excitation.addIntensity(wait, out, offset);
  }

  compensator(wait: number): number {
    const { cycle, totals, exposure } = this.baseline;
    if (totals.length === 1)
      return totals[0] * (cycle.factor?.over(this.time, wait) ?? wait) + this.excitation.mass(wait);
    cycle.addExposure(this.time, wait, exposure.fill(0));
    return dot(totals, exposure) + this.excitation.mass(wait);
  }

  /** Background and triggered events are independent until one comes, so the wait is the sooner of their first. */
  sampleWait(random: Random): number {
    const { cycle, totals, highest } = this.baseline;
    let exposure = 0;
    let wait: number;
    do {
      exposure += random.exponential() / highest;
      wait = cycle.factor?.waitFor(this.time, exposure) ?? exposure;
    } while (totals.length > 1 && random.uniform() * highest > cycle.shape(totals, 0, this.time + wait));
    return this.excitation.sampleWait(wait, random);
  }

  after(wait: number, mark: number): ProcessState {
    return new HawkesState(this.baseline, this.time + wait, this.excitation.after(wait, mark));
  }

  get withDrawnRates(): ProcessState["withDrawnRates"] {
    const { cycle, rates, evidence } = this.baseline;
    if (!evidence) return undefined;
    return (random) => {
      const drawn = rates.map((rate, cell) => rate * drawRateFactor(evidence[cell], random));
      return new HawkesState(baselineOf(cycle, drawn), this.time, this.excitation);
    };
  }
}
