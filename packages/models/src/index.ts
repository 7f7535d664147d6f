import type { ModelDefinition } from "@aftershock/process";
import { classicalModels } from "./classical";
import { neuralModels } from "./neural";
import { spatialModels } from "./spatial";

export type { HawkesValues } from "./classical/hawkes/parameters";
export { type IntensityModel, intensityProcess } from "./classical/intensity-process";
export { markProbabilities, maximizeLikelihood, type ParametricFamily } from "./classical/maximize-likelihood";
export { loadTraining } from "./neural";
export {
  defineNeuralModel,
  loadNetworkParts,
  type NetworkParts,
  type NeuralModelInput,
} from "./neural/define-neural-model";
export { type HyperHawkesProcess, isHyperHawkes, type TransitionArrays, Transitions } from "./neural/hhp/transitions";
export type { Encoder, Head, Network, NetworkContext, Steps, Targets } from "./neural/network";
export {
  defineObjective,
  type LossContext,
  type ObjectiveDefinition,
  type ObjectiveInput,
} from "./neural/objectives/define-objective";
export { type TrainerOptions, trainingOptions } from "./neural/options";
export type { Parameters } from "./neural/training/parameters";
export type { TrainingContext, TrainingTask } from "./neural/training/trainer";
export { BUILT_IN_PROCESSES } from "./processes";

/** In the order in which lists show them. A new model is one more line in its family's list. */
export const BUILT_IN_MODELS: readonly ModelDefinition[] = [...classicalModels, ...neuralModels, ...spatialModels];
