import { addOuterProduct, addScaled } from "@aftershock/numerics";
import { logKernelConstant } from "../power-law-kernel";
import { OmoriLaw } from "./omori";
import { PARAMETER, PARAMETER_COUNT } from "./parameters";
import type { ParentSample } from "./sample";
import { triggeringAt } from "./values";

/** The two parts of the background's density at each event. Both are 1 where the position is missing. */
export interface BackgroundParts {
  map: Float64Array;
  uniform: Float64Array;
}

const EVENTS_BETWEEN_PAUSES = 8192;

/**
 * The log-likelihood of times and positions in standard units, from a sample of parents that was drawn at `anchor`.
 * There it equals the whole likelihood. Elsewhere each pair changes as its own kernel does, which is importance
 * sampling, and the logarithm of each recorded share follows its tangent.
 */
export class SampledLikelihood {
  /** What is added to the logarithm of each pair's kernel. The first pass, which is at the anchor, sets it. */
  private offsets?: Float64Array;

  constructor(
    private readonly sample: ParentSample,
    private readonly anchor: Float64Array,
    private readonly dimensions: number,
    private readonly pause: () => Promise<void>,
  ) {}

  /** Adds the gradient to `slopes`, and to `information` the sum over events of each one's score times itself. */
  async at(
    point: Float64Array,
    background: BackgroundParts,
    slopes: Float64Array,
    information?: Float64Array,
  ): Promise<number> {
    if (!this.offsets && point !== this.anchor) await this.at(this.anchor, background, new Float64Array(slopes.length));
    const { dimensions } = this;
    const { scored, pairEnds, parents, ages, squares, masses, magnitudes, widthSlopes, tailSlopes } = this.sample;
    const { rate, alpha, c, p, tau, gamma, tail } = triggeringAt(point, 1);
    const floor = point[PARAMETER.floor];
    const power = tail + dimensions / 2;
    const { constant, slope } = kernelConstant(tail, dimensions);
    const logShares = this.logShares(point);
    const precisions = magnitudes.map((magnitude) => Math.exp(-2 * (point[PARAMETER.logD] + gamma * magnitude)));
    const logHeight = point[PARAMETER.logK] - point[PARAMETER.logC];
    const logPeak = constant - dimensions * point[PARAMETER.logD];
    const isFirst = !this.offsets;
    const offsets = this.offsets ?? new Float64Array(parents.length);
    // The derivatives of one event's intensity.
    const row = new Float64Array(PARAMETER_COUNT);
    let total = 0;
    for (let place = 0, pair = 0; place < scored.length; place++) {
      if (place % EVENTS_BETWEEN_PAUSES === 0) await this.pause();
      for (row.fill(0); pair < pairEnds[place]; pair++) {
        const parent = parents[pair];
        const magnitude = magnitudes[parent];
        const age = 1 + ages[pair] / c;
        const logAge = Math.log(age);
        let logTerm = logHeight + alpha * magnitude - p * logAge - ages[pair] / tau;
        let widening = widthSlopes[parent];
        let steepening = tailSlopes[parent];
        if (Number.isNaN(squares[pair])) logTerm += logShares[parent];
        else {
          const base = 1 + squares[pair] * precisions[parent];
          const logBase = Math.log(base);
          logTerm += logPeak - dimensions * gamma * magnitude - power * logBase;
          widening = 2 * power * (1 - 1 / base) - dimensions;
          steepening = tail * (slope - logBase);
        }
        if (isFirst) offsets[pair] = Math.log(masses[pair]) - logTerm;
        const term = Math.exp(logTerm + offsets[pair]);
        row[PARAMETER.logK] += term;
        row[PARAMETER.alpha] += term * magnitude;
        row[PARAMETER.logC] += term * (p * (1 - 1 / age) - 1);
        row[PARAMETER.p] -= term * logAge;
        row[PARAMETER.logTau] += (term * ages[pair]) / tau;
        row[PARAMETER.logD] += term * widening;
        row[PARAMETER.gamma] += term * widening * magnitude;
        row[PARAMETER.logTail] += term * steepening;
      }
      const event = scored[place];
      row[PARAMETER.floor] = rate * (background.uniform[event] - background.map[event]);
      row[PARAMETER.logRate] = rate * background.map[event] + floor * row[PARAMETER.floor];
      const intensity = row[PARAMETER.logRate] + row[PARAMETER.logK];
      total += Math.log(intensity);
      addScaled(slopes, 1 / intensity, row);
      if (information) addOuterProduct(information, intensity ** -2, row);
    }
    this.offsets = offsets;
    return total - this.compensate(point, logShares, slopes);
  }

  /** An estimate of the Fisher information: [parameters, parameters]. */
  async information(point: Float64Array, background: BackgroundParts): Promise<Float64Array> {
    const information = new Float64Array(PARAMETER_COUNT ** 2);
    await this.at(point, background, new Float64Array(PARAMETER_COUNT), information);
    return information;
  }

  /** Of each event's offspring, those that are recorded. */
  private logShares(point: Float64Array): Float64Array {
    const { logShares, widthSlopes, tailSlopes, magnitudes } = this.sample;
    const moved = point.map((value, index) => value - this.anchor[index]);
    return logShares.map((logShare, event) => {
      const widened = moved[PARAMETER.logD] + moved[PARAMETER.gamma] * magnitudes[event];
      return logShare + widthSlopes[event] * widened + tailSlopes[event] * moved[PARAMETER.logTail];
    });
  }

  /** The expected number of recorded events in the scored time. Its gradient is subtracted from `slopes`. */
  private compensate(point: Float64Array, logShares: Float64Array, slopes: Float64Array): number {
    const { magnitudes, firstAges, lastAges, widthSlopes, tailSlopes, exposure } = this.sample;
    const triggering = triggeringAt(point, 1);
    const omori = new OmoriLaw(triggering);
    let total = triggering.rate * exposure;
    slopes[PARAMETER.logRate] -= total;
    const add = (event: number, age: number, weight: number): void => {
      const integral = omori.integralWithSlopes(age);
      const offspring = weight * integral.value;
      total += offspring;
      slopes[PARAMETER.logK] -= offspring;
      slopes[PARAMETER.alpha] -= offspring * magnitudes[event];
      slopes[PARAMETER.logC] -= weight * integral.logC;
      slopes[PARAMETER.p] -= weight * integral.p;
      slopes[PARAMETER.logTau] -= weight * integral.logTau;
      slopes[PARAMETER.logD] -= offspring * widthSlopes[event];
      slopes[PARAMETER.gamma] -= offspring * widthSlopes[event] * magnitudes[event];
      slopes[PARAMETER.logTail] -= offspring * tailSlopes[event];
    };
    for (let event = 0; event < magnitudes.length; event++) {
      const productivity = triggering.productivity * Math.exp(triggering.alpha * magnitudes[event] + logShares[event]);
      add(event, lastAges[event], productivity);
      if (firstAges[event] > 0) add(event, firstAges[event], -productivity);
    }
    return total;
  }
}

/** The kernel's log constant, and its derivative in the tail, a difference of digammas. */
function kernelConstant(tail: number, dimensions: number): { constant: number; slope: number } {
  if (dimensions === 2) return { constant: Math.log(tail / Math.PI), slope: 1 / tail };
  const step = 1e-5 * tail;
  const slope = (logKernelConstant(tail + step, dimensions) - logKernelConstant(tail - step, dimensions)) / (2 * step);
  return { constant: logKernelConstant(tail, dimensions), slope };
}
