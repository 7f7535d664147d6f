import { choleskySolver, dot, multiply, submatrix } from "@aftershock/numerics";
import type { ModelState } from "@aftershock/process";
import { storedValues } from "../../classical/fit-by-solver";
import { toColumns } from "../frame";
import { OmoriLaw } from "./omori";
import { PARAMETER, PARAMETER_COUNT, type SearchSpace } from "./parameters";
import { type EtasValues, type Triggering, triggeringAt, type Units } from "./values";

type Estimates = Record<string, number | number[]>;

/** The estimates that have no error if this parameter is at a limit of the search. */
const ESTIMATE_OF: Record<keyof typeof PARAMETER, string> = {
  logRate: "backgroundRate",
  logK: "K",
  alpha: "alpha",
  logC: "c",
  p: "p",
  logD: "d",
  gamma: "gamma",
  logTail: "q",
  logTau: "tau",
  floor: "uniformShare",
};
const STEP = 1e-5;

/** In Ogata's terms and the data's units: the rate K·e^(α(m − m₀))/(t + c)^p, spread as (1 + r²/(d·e^(γ(m − m₀)))²)^−q. */
export function describeTriggering(triggering: Triggering, { frame, magnitudes }: Units): Estimates {
  const { rate, productivity, alpha, c, p, width, gamma, tail } = triggering;
  return {
    backgroundRate: rate,
    K: productivity * c ** (p - 1) * Math.exp(-alpha),
    c,
    p,
    d: Array.from(frame.scales, (scale) => scale * width * Math.exp(-gamma)),
    q: tail + frame.dimensions / 2,
    ...(magnitudes.isKnown && { alpha: alpha / magnitudes.excess, gamma: gamma / magnitudes.excess }),
  };
}

export function describeMagnitudes({ magnitudes }: Units): Estimates {
  return magnitudes.isKnown ? { referenceMagnitude: magnitudes.least, ...magnitudes.describe() } : {};
}

function meanSize(alpha: number, { magnitudes }: Units): number {
  return magnitudes.average((magnitude) => Math.exp(alpha * magnitude));
}

/** The mean number of an event's own offspring, over the law of magnitudes, all time and all space. */
export function branchingRatioOf(triggering: Triggering, units: Units): number {
  return triggering.productivity * meanSize(triggering.alpha, units) * new OmoriLaw(triggering).integral(Infinity);
}

/** The `parameters` of a fitted model. Errors follow from the stored covariance by the delta method. */
export function describeEtas(values: EtasValues, state: ModelState): Record<string, unknown> {
  const fitted = storedValues(state, "triggering", PARAMETER_COUNT);
  const covariance = storedValues(state, "covariance", PARAMETER_COUNT ** 2);
  const { magnitudes } = values;
  // An error in the b-value stretches the magnitudes above the completeness, and so moves the branching ratio.
  const { bValue = 1, bValueError = 0 } = magnitudes.describe();
  const stretched = magnitudes.average((magnitude) => (magnitude + 1) * Math.exp(values.alpha * magnitude));
  const sizeError = ((values.alpha * stretched) / meanSize(values.alpha, values)) * (bValueError / bValue);
  const estimatesAt = (point: Float64Array): Estimates => {
    const triggering = triggeringAt(point, values.meanGap);
    return {
      ...describeTriggering(triggering, values),
      tau: triggering.tau,
      branchingRatio: branchingRatioOf(triggering, values),
      ...(values.background.floor > 0 && { uniformShare: point[PARAMETER.floor] }),
    };
  };
  const estimates = estimatesAt(fitted);
  const nudged = Array.from(fitted, (value, index) => estimatesAt(fitted.with(index, value + STEP)));
  const atLimit = Object.values(ESTIMATE_OF).filter((_, index) => covariance[index * (PARAMETER_COUNT + 1)] === 0);
  const errorOf = (name: string, axis: number): number | null => {
    const read = (from: Estimates): number => [from[name]].flat()[axis];
    const slopes = Float64Array.from(nudged, (other) => (read(other) - read(estimates)) / STEP);
    const ofMagnitudes = name === "branchingRatio" ? sizeError * read(estimates) : 0;
    const error = Math.sqrt(dot(slopes, multiply(covariance, slopes)) + ofMagnitudes ** 2);
    return atLimit.includes(name) || !Number.isFinite(error) ? null : error;
  };
  const errors = Object.entries(estimates).map(([name, value]) => [
    name,
    Array.isArray(value) ? value.map((_, axis) => errorOf(name, axis)) : errorOf(name, 0),
  ]);
  const [xs, ys] = values.frame.restore(toColumns(values.region.corners, 2));
  return {
    ...estimates,
    ...describeMagnitudes(values),
    ...(xs.length > 0 && { region: Array.from(xs, (x, corner) => [x, ys[corner]]) }),
    standardErrors: { ...Object.fromEntries(errors), ...(bValueError > 0 && { bValue: bValueError }) },
  };
}

/** The inverse of the information, with zeros for the parameters that are at a limit of the search. */
export function covarianceOf(information: Float64Array, point: Float64Array, space: SearchSpace): Float64Array {
  const free = [...point.keys()].filter(
    (index) =>
      point[index] > space.lower[index] &&
      point[index] < space.upper[index] &&
      information[index * (PARAMETER_COUNT + 1)] > 1e-12,
  );
  const solve = choleskySolver(submatrix(information, free), 1e-10);
  const covariance = new Float64Array(information.length);
  for (const row of free) {
    const solved = solve(free.map((index) => Number(index === row)));
    for (const [place, column] of free.entries()) covariance[row * PARAMETER_COUNT + column] = solved[place];
  }
  return covariance.every(Number.isFinite) ? covariance : covariance.fill(0);
}
