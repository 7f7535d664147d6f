import type { ModelSpec, ModelState, PointProcess } from "@aftershock/process";
import { storedValues } from "../../../classical/fit-by-solver";
import { clusterProcess } from "../../cluster-process";
import { describeMagnitudes, describeTriggering } from "../describe";
import type { EtasOptions } from "../options";
import { storedMap, triggeringAt, unitsOf } from "../values";
import { WindowedState } from "./state";

const WINDOWED_PARAMETERS = 8;

/** Whether release 0.1.0 fitted it. */
export function isWindowed({ arrays }: ModelState): boolean {
  return !arrays.region;
}

export function windowedProcess(spec: ModelSpec<EtasOptions>, state: ModelState): PointProcess {
  const units = unitsOf(spec, state);
  const triggering = triggeringAt(storedValues(state, "triggering", WINDOWED_PARAMETERS), units.meanGap);
  const values = { ...units, ...triggering, background: storedMap(state, units.frame), window: spec.options.window };
  return clusterProcess({
    markCount: spec.marks.length,
    frame: units.frame,
    empty: new WindowedState(values),
    parameters: { ...describeTriggering(triggering, units), ...describeMagnitudes(units) },
    closedForms: () => ({ sampleMagnitudes: units.magnitudes.sampler() }),
  });
}
