export {
  type Completeness,
  type CompletenessPeriod,
  datedCompleteness,
  describeChangingCompleteness,
  findCompleteness,
} from "./completeness";
export { MagnitudeDistribution } from "./distribution";
export { type GutenbergRichter, LEAST_USUAL_B_VALUE } from "./gutenberg-richter";
export { findMarkRanges, type MarkRanges } from "./mark-ranges";
export { dayLength, rankShocks, YEAR_DAYS } from "./standing";
export { MAGNITUDE_TOLERANCE } from "./tally";
