import type { EventLog } from "@aftershock/events";
import type { FitContext, Model, ModelState } from "@aftershock/process";
import { findModel } from "@aftershock/process";
import { countScored } from "../training-counts";

export interface DirectFit extends Model {
  state: ModelState;
  warnings: string[];
}

/** Fits a model to all of a log, with no split and no evaluation. */
export async function fitDirectly(
  name: string,
  train: EventLog,
  options: Record<string, unknown> = {},
  context: Partial<FitContext<Record<string, unknown>>> = {},
): Promise<DirectFit> {
  const definition = findModel(name);
  const { marks, clock } = train;
  const { exposure, events } = countScored(train);
  const meanGap = exposure / events;
  const scaling = { meanGap, logGapMean: 0, logGapDeviation: 1 };
  const spec = { options: definition.options.parse(options), marks, clock, scaling };
  const warnings: string[] = [];
  const warn = (message: string): void => void warnings.push(message);
  const state = await definition.fit({ spec, train, objective: "mle", seed: 0, onEpoch: () => {}, warn, ...context });
  return { process: await definition.restore(spec, state), marks, clock, meanGap, state, warnings };
}
