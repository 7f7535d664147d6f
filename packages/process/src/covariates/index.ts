export { type Cells, cellAt, cutCells, type Observation, observationOf } from "./cells";
export { type Controls, cycleControls, weekControls } from "./controls";
export {
  describeEffects,
  type Effect,
  estimateCalendarEffects,
  estimateEffects,
  estimateExcitedEffects,
  type FittedEffects,
  storedEffects,
} from "./effects";
export { RateFactor } from "./rate-factor";
export type { Excitation } from "./regression";
export { categoriesOf, checkCovariates, codeRows, learnCovariateTerms, termName, termsOf } from "./terms";
