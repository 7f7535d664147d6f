import { sum } from "@aftershock/numerics";
import type { PointProcess } from "@aftershock/process";
import { type ProcessState, stateProcess } from "../state-process";

/** λ_k(t) = rates[k] × exp(growth × t − drop × N(t)), with t and the count N taken from the sequence's start. */
export interface SelfCorrectingParameters {
  rates: number[];
  growth: number;
  drop: number;
}

/**
 * On data with another rate than the training data, the stress grows or falls without limit, so it is clamped to this
 * range.
 */
const STRESS_RANGE = [-40, 25];
const HIGHEST_EXPONENT = 300;

export function selfCorrectingProcess(parameters: SelfCorrectingParameters): PointProcess {
  const { rates, growth, drop } = parameters;
  const total = sum(rates);
  const stateAt = (stress: number): ProcessState => {
    const held = Math.min(Math.max(stress, STRESS_RANGE[0]), STRESS_RANGE[1]);
    const exponentAt = (wait: number): number => Math.min(held + growth * wait, HIGHEST_EXPONENT);
    return {
      intensity: (wait, out, offset) => {
        const factor = Math.exp(exponentAt(wait));
        for (let mark = 0; mark < rates.length; mark++) out[offset + mark] = rates[mark] * factor;
      },
      compensator: (wait) =>
        total * Math.exp(exponentAt(wait)) * (growth > 0 ? -Math.expm1(-growth * wait) / growth : wait),
      sampleWait: (random) => {
        const steadyWait = random.exponential() / (total * Math.exp(held));
        return growth > 0 ? Math.log1p(growth * steadyWait) / growth : steadyWait;
      },
      after: (wait) => stateAt(stress + growth * wait - drop),
    };
  };
  return stateProcess({ markCount: rates.length, begin: () => stateAt(0), parameters: { ...parameters } });
}
