export { attributeOptionOf, learnAttributeCoding } from "./attribute-terms";
export { defineModel, type ModelInput } from "./define-model";
export {
  type Denoiser,
  type DenoisingFrame,
  type DenoisingTrace,
  SAMPLERS,
  type Sampler,
  type SamplerChoice,
} from "./denoising";
export type { Ends, Stages, StageTree, StageWaits } from "./ends";
export type { Future, FutureRequest, Futures } from "./futures";
export { distanceBetween, emptiestMeridian, greatCircleKm, RADIANS, wrapLongitude } from "./geometry";
export type { AttributeCoding, AttributeTerm, CovariateTerm } from "./input-terms";
export { knownPositions } from "./known-positions";
export { compensatorOf } from "./laws/compensator";
export { allRows, chunksOf, FARTHEST_GAPS, type LawScale } from "./laws/law-sampler";
export { mapSpaceLaw } from "./laws/map-space-law";
export { FOR_ANSWERS, FOR_METRICS, type Moments, momentsOf, profilesOf } from "./laws/moments";
export { drawNext, drawWaitsAndMarks } from "./laws/sampling";
export { selectRows } from "./laws/select-rows";
export { WaitProfile } from "./laws/wait-profile";
export { IMPOSSIBLE, logLikelihood, type ScoredBlock, scoreBlocks } from "./log-likelihood";
export type {
  Answer,
  AutoCandidate,
  DataTraits,
  EpochReport,
  FitContext,
  ModelDefinition,
  ModelSpec,
  ModelState,
  ObjectiveName,
  Scaling,
  StoredArray,
} from "./model-definition";
export type {
  Ancestry,
  Instants,
  Lifetimes,
  Pace,
  ParticleSource,
  Particles,
  Trace,
} from "./particles";
export type {
  DensityIntegrals,
  LawBlock,
  Model,
  NextEventLaw,
  NextEvents,
  Paths,
  PointProcess,
  Precision,
  SpaceLaw,
  Waits,
} from "./point-process";
export { checkTimeUnit, keptEvents, prepareLog } from "./prepare-log";
export { checkModelDefinition, checkOptionSchema } from "./registry/check-model";
export { asDefinition, kindOfDefinition } from "./registry/definition-kind";
export {
  baselineModel,
  describeModel,
  describeModels,
  findModel,
  type ModelDescription,
  modelRegistry,
  modelsThatAnswer,
} from "./registry/models";
export {
  createProcess,
  describeProcesses,
  type NamedProcess,
  type ProcessDefinition,
  type ProcessDescription,
  processRegistry,
} from "./registry/named-processes";
export {
  describeObjectives,
  type ObjectiveDescription,
  objectiveRegistry,
  objectivesOf,
  type RegisteredObjective,
} from "./registry/objectives";
export { PLUGIN_ADVICE, Registry } from "./registry/registry";
export {
  assignBlocks,
  ENDS_PREFIX,
  fingerprint,
  markShares,
  type ScoredEvents,
  SPACE_SUFFIX,
  scoredEvents,
} from "./scored-events";
export { endOf, originOf, withoutOpening } from "./sequence-span";
