import type { ModelDefinition } from "@aftershock/process";
import { attnhp } from "./attnhp/definition";
import { hhp } from "./hhp/definition";
import { logNormMix, markedLnm } from "./mixtures/definitions";
import { fenn, fullyNn, ifnmtpp } from "./monotone/definitions";
import { nhp } from "./nhp/definition";
import { rmtpp } from "./rmtpp/definition";
import { s2p2 } from "./s2p2/definition";
import { sahp } from "./sahp/definition";
import { thp } from "./thp/definition";

export { type HyperHawkesProcess, isHyperHawkes, type TransitionArrays, Transitions } from "./hhp/transitions";
export { type TrainerOptions, trainingOptions } from "./options";
export type { Parameters } from "./training/parameters";
export type { TrainingContext, TrainingTask } from "./training/trainer";

export const neuralModels: ModelDefinition[] = [
  hhp,
  markedLnm,
  logNormMix,
  ifnmtpp,
  rmtpp,
  nhp,
  thp,
  sahp,
  attnhp,
  s2p2,
  fullyNn,
  fenn,
];

/** The trainer, its parameters and its layers, for networks that are not next-event models. The back end is loaded. */
export async function loadTraining(): Promise<typeof import("./training")> {
  await (await import("@aftershock/tensor")).loadBackend();
  return import("./training");
}
