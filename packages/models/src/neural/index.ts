import type { ModelDefinition } from "../model-definition";
import { hhp } from "./hhp/definition";
import { logNormMix, markedLnm } from "./mixtures/definitions";
import { fenn, fullyNn, ifnmtpp } from "./monotone/definitions";
import { rmtpp } from "./rmtpp/definition";

export { type HyperHawkesProcess, isHyperHawkes, type TransitionArrays, Transitions } from "./hhp/transitions";
export { type TrainerOptions, trainingOptions } from "./options";
export type { Parameters } from "./training/parameters";
export type { TrainingContext, TrainingTask } from "./training/trainer";

export const neuralModels: ModelDefinition[] = [hhp, markedLnm, logNormMix, ifnmtpp, rmtpp, fullyNn, fenn];

/** The trainer, its parameters and its layers, for networks that are not next-event models. The back end is loaded. */
export async function loadTraining(): Promise<typeof import("./training")> {
  await (await import("@aftershock/tensor")).loadBackend();
  return import("./training");
}
