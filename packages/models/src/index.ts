import type { ModelDefinition } from "@aftershock/process";
import { classicalModels } from "./classical";
import { neuralModels } from "./neural";
import { spatialModels } from "./spatial";

export { createProcess, describeProcesses } from "@aftershock/process";
export type { HawkesValues } from "./classical/hawkes/parameters";
export { loadTraining } from "./neural";
export { type HyperHawkesProcess, isHyperHawkes, type TransitionArrays, Transitions } from "./neural/hhp/transitions";
export { type TrainerOptions, trainingOptions } from "./neural/options";
export type { Parameters } from "./neural/training/parameters";
export type { TrainingContext, TrainingTask } from "./neural/training/trainer";
export { BUILT_IN_PROCESSES } from "./processes";

/** In the order in which lists show them. A new model is one more line in its family's list. */
export const BUILT_IN_MODELS: readonly ModelDefinition[] = [...classicalModels, ...neuralModels, ...spatialModels];
