export { classicalModels } from "./classical";
export type { HawkesValues } from "./classical/hawkes/parameters";
export { HawkesParticles } from "./classical/hawkes/particles";
export { isHawkes } from "./classical/hawkes/process";
export { originOf } from "./classical/state-process";
export { loadTraining, neuralModels } from "./neural";
export { FOLLOWED_EVENTS, HyperParticles } from "./neural/hhp/particles";
export { type HyperHawkesProcess, isHyperHawkes, type TransitionArrays, Transitions } from "./neural/hhp/transitions";
export { type TrainerOptions, trainingOptions } from "./neural/options";
export { Parameters } from "./neural/training/parameters";
export type { TrainingContext, TrainingTask } from "./neural/training/trainer";
export type { ProcessDefinition } from "./processes/process-definition";
export {
  createProcess,
  describeProcesses,
  type NamedProcess,
  PROCESSES,
  type ProcessDescription,
} from "./processes/registry";
export { loadDenoisingTrace, spatialModels } from "./spatial";
export { SAMPLERS, type Sampler } from "./spatial/dstpp/definition";
export { knownPositions } from "./spatial/frame";
