import { dot, findRoot, NODES, sum, WEIGHTS } from "@aftershock/numerics";
import type { NextEventLaw, PointProcess } from "@aftershock/process";
import { type ProcessState, stateProcess } from "../state-process";
import type { Basis } from "./basis";

/** Events of each mark at a steady rate. */
export function steadyProcess(rates: Float64Array): PointProcess {
  const total = sum(rates);
  const state: ProcessState = {
    intensity: (_wait, out, offset) => out.set(rates, offset),
    compensator: (wait) => total * wait,
    sampleWait: (random) => random.exponential() / total,
    after: () => state,
  };
  const closedForms = (size: number): Partial<NextEventLaw> => ({
    moments: () => ({
      probabilities: new Float64Array(size * rates.length).map((_, cell) => rates[cell % rates.length] / total),
      meanWaits: new Float64Array(size * rates.length).fill(1 / total),
    }),
    tail: ({ waits }) =>
      new Float64Array(waits.length * rates.length).map(
        (_, cell) => (rates[cell % rates.length] / total) * Math.exp(-total * waits[Math.floor(cell / rates.length)]),
      ),
  });
  return stateProcess({ markCount: rates.length, begin: () => state, closedForms, parameters: { rates: [...rates] } });
}

/** The panels into which the basis's range is cut for the compensator. */
const PANELS = 256;

/** Mark k has the intensity rates[k] × exp(coefficients[k] · basis(t)), whatever came before. */
export function varyingProcess(basis: Basis, rates: Float64Array, coefficients: Float64Array[]): PointProcess {
  const { start, length } = basis;
  const values = new Float64Array(basis.size);
  const scratch = new Float64Array(rates.length);
  const intensityAt = (time: number, out: Float64Array, offset: number): void => {
    basis.read(time, 0, values);
    for (let mark = 0; mark < rates.length; mark++) {
      out[offset + mark] = rates[mark] * Math.exp(dot(coefficients[mark], values));
    }
  };
  const totalAt = (time: number): number => {
    intensityAt(time, scratch, 0);
    return sum(scratch);
  };
  /** Exact to rounding over one panel or less. */
  const integrate = (from: number, width: number): number =>
    NODES.reduce((total, x, node) => total + (WEIGHTS[node] * width * totalAt(from + ((x + 1) * width) / 2)) / 2, 0);
  const panel = length / PANELS;
  const upTo = new Float64Array(PANELS + 1);
  for (let index = 0; index < PANELS; index++) upTo[index + 1] = upTo[index] + integrate(start + index * panel, panel);

  /** The integral from `start` to `start + offset`. */
  const cumulative = (offset: number): number => {
    if (!basis.isPeriodic && offset < 0) return offset * totalAt(start);
    if (!basis.isPeriodic && offset >= length) return upTo[PANELS] + (offset - length) * totalAt(start + length);
    const turns = Math.floor(offset / length);
    const within = Math.max(offset - turns * length, 0);
    const index = Math.min(Math.floor(within / panel), PANELS - 1);
    return turns * upTo[PANELS] + upTo[index] + integrate(start + index * panel, within - index * panel);
  };
  const stateAt = (time: number): ProcessState => {
    const offset = basis.isPeriodic ? time % length : time - start;
    const compensator = (wait: number): number =>
      wait <= panel ? integrate(time, wait) : cumulative(offset + wait) - cumulative(offset);
    return {
      intensity: (wait, out, first) => intensityAt(time + wait, out, first),
      compensator,
      sampleWait: (random) => {
        const target = random.exponential();
        let far = Math.min(target / totalAt(time), length);
        while (compensator(far) < target) far *= 2;
        return far * findRoot((share) => compensator(share * far) - target, 0, 1);
      },
      after: (wait) => stateAt(time + wait),
    };
  };
  const range = basis.isPeriodic ? { period: length } : { start, end: start + length };
  const parameters = { rates: [...rates], coefficients: coefficients.map((row) => [...row]), ...range };
  return stateProcess({ markCount: rates.length, begin: stateAt, parameters });
}
