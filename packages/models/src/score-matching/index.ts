export { noisyWaits } from "./denoising";
export {
  SCORE_WEIGHTS,
  type ScoreMatchingOptions,
  type ScoreSettings,
  type ScoreWeight,
  scoreMatchingOptions,
} from "./options";
export { objectiveWarnings } from "./warnings";
export { boundaryWeight, eventWeights, type Weight } from "./weights";
