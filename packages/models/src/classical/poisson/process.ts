import { dot, findRoot, NODES, sum, WEIGHTS } from "@aftershock/numerics";
import type { NextEventLaw, PointProcess } from "@aftershock/process";
import { drawRateFactor } from "../rate-uncertainty";
import { type ProcessState, stateProcess } from "../state-process";
import { type Basis, localTime } from "./basis";

/** Events of each mark at a steady rate. `evidence` says how closely each rate is known. */
export function steadyProcess(rates: Float64Array, evidence?: Float64Array): PointProcess {
  const total = sum(rates);
  const state = steadyState(rates, evidence);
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

function steadyState(rates: Float64Array, evidence?: Float64Array): ProcessState {
  const total = sum(rates);
  const state: ProcessState = {
    intensity: (_wait, out, offset) => out.set(rates, offset),
    compensator: (wait) => total * wait,
    sampleWait: (random) => random.exponential() / total,
    after: () => state,
    withDrawnRates:
      evidence && ((random) => steadyState(rates.map((rate, mark) => rate * drawRateFactor(evidence[mark], random)))),
  };
  return state;
}

/** The panels into which the basis's range is cut for the compensator. */
const PANELS = 256;

/** Mark k has the intensity rates[k] × exp(coefficients[k] · basis(t)), whatever came before. */
export function varyingProcess(
  basis: Basis,
  rates: Float64Array,
  coefficients: Float64Array[],
  evidence?: Float64Array,
): PointProcess {
  const { start, length } = basis;
  const values = new Float64Array(basis.size);
  const scratch = new Float64Array(rates.length);
  // These functions take the basis's own time, which may be local.
  const intensityAt = (time: number, out: Float64Array, offset: number, factor = 1): void => {
    basis.read(time, 0, values);
    for (let mark = 0; mark < rates.length; mark++) {
      out[offset + mark] = factor * rates[mark] * Math.exp(dot(coefficients[mark], values));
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
  const massOver = (from: number, wait: number): number => {
    const offset = basis.isPeriodic ? from % length : from - start;
    return wait <= panel ? integrate(from, wait) : cumulative(offset + wait) - cumulative(offset);
  };
  const stateAt = (time: number, factor = 1): ProcessState => {
    const compensator = (wait: number): number => {
      if (!basis.shift) return factor * massOver(time, wait);
      let mass = 0;
      basis.shift.eachPiece(time, wait, (from, piece) => {
        mass += massOver(from, piece);
      });
      return factor * mass;
    };
    return {
      intensity: (wait, out, first) => intensityAt(localTime(basis, time + wait), out, first, factor),
      compensator,
      sampleWait: (random) => {
        const target = random.exponential();
        let far = Math.min(target / totalAt(localTime(basis, time)), length);
        while (compensator(far) < target) far *= 2;
        return far * findRoot((share) => compensator(share * far) - target, 0, 1);
      },
      after: (wait) => stateAt(time + wait, factor),
      withDrawnRates: evidence && ((random) => stateAt(time, drawRateFactor(sum(evidence), random))),
    };
  };
  const range = basis.isPeriodic ? { period: length } : { start, end: start + length };
  const parameters = { rates: [...rates], coefficients: coefficients.map((row) => [...row]), ...range };
  return stateProcess({ markCount: rates.length, begin: (time) => stateAt(time), parameters });
}
