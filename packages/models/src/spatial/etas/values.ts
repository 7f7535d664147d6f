import type { ModelSpec, ModelState } from "@aftershock/process";
import { loadParentSums, type SumParents } from "@aftershock/tensor/parents";
import { storedValues } from "../../classical/fit-by-solver";
import { Frame } from "../frame";
import { MagnitudeLaw } from "../magnitudes";
import { spaceOf } from "../needs";
import { SmoothedMap } from "../smoothed-map";
import { Background } from "./background";
import type { EtasOptions } from "./options";
import { PARAMETER, PARAMETER_COUNT } from "./parameters";
import { Region } from "./region";

/** What is measured from the training data before the fit. */
export interface Units {
  frame: Frame;
  magnitudes: MagnitudeLaw;
  meanGap: number;
  /** Of the marks. */
  shares: Float64Array;
}

/** Rates and times are in the data's units, and the rest as `PARAMETER` has them. */
export interface Triggering {
  rate: number;
  productivity: number;
  alpha: number;
  c: number;
  p: number;
  tau: number;
  width: number;
  gamma: number;
  tail: number;
}

/** All that is needed to sum over parents. */
export interface Kernels extends Units, Triggering {
  region: Region;
  /** At least this many of the latest events are summed one by one. */
  window: number;
  walk: SumParents;
}

/** A fitted model. */
export interface EtasValues extends Kernels {
  background: Background;
}

export function triggeringAt(point: Float64Array, meanGap: number): Triggering {
  return {
    rate: Math.exp(point[PARAMETER.logRate]) / meanGap,
    productivity: Math.exp(point[PARAMETER.logK]),
    alpha: point[PARAMETER.alpha],
    c: Math.exp(point[PARAMETER.logC]) * meanGap,
    p: point[PARAMETER.p],
    tau: Math.exp(point[PARAMETER.logTau] ?? Infinity) * meanGap,
    width: Math.exp(point[PARAMETER.logD]),
    gamma: point[PARAMETER.gamma],
    tail: Math.exp(point[PARAMETER.logTail]),
  };
}

export function unitsOf(spec: ModelSpec<unknown>, state: ModelState): Units {
  const space = spaceOf(spec);
  return {
    frame: new Frame(space, storedValues(state, "frame", Frame.size(space))),
    magnitudes: MagnitudeLaw.restore(state),
    shares: storedValues(state, "shares", spec.marks.length),
    meanGap: spec.scaling.meanGap,
  };
}

export function storedMap(state: ModelState, frame: Frame): SmoothedMap {
  return new SmoothedMap(storedList(state, "background"), frame.dimensions);
}

export async function valuesOf(spec: ModelSpec<Pick<EtasOptions, "window">>, state: ModelState): Promise<EtasValues> {
  const units = unitsOf(spec, state);
  const point = storedValues(state, "triggering", PARAMETER_COUNT);
  const region = new Region(storedList(state, "region"));
  return {
    ...units,
    ...triggeringAt(point, units.meanGap),
    region,
    background: new Background(storedMap(state, units.frame), region, point[PARAMETER.floor]),
    window: spec.options.window,
    walk: await loadParentSums(),
  };
}

function storedList(state: ModelState, name: string): Float64Array {
  return storedValues(state, name, state.arrays[name]?.values.length ?? 0);
}
