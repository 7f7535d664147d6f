export { type DatedChangePoints, datedChangePoints } from "./dated";
export { type DetectorInput, defineDetector } from "./detectors/define-detector";
export type { Detector } from "./detectors/detector";
export { ChangePointSearch, findChangePoints, type SearchPart } from "./find-change-points";
export { areaUnderCurve, normalisedAverageError } from "./metrics";
export { type DetectorDescription, describeDetector, describeDetectors, detectorRegistry } from "./registry";
export {
  type ChangePointRequest,
  changePointRequest,
  type ResolvedChangePointRequest,
  resolveChangePointRequest,
} from "./request";
export type * from "./results";
export { type SimulatedRegime, simulateRegimes } from "./simulation";
export * from "./wording";
