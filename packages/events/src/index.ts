export * from "./attributes";
export * from "./cases";
export { countBefore, filterEvents, joinEvents, pickEvents, sliceEvents, sortEvents } from "./columns";
export * from "./covariates";
export * from "./describe";
export * from "./event-data";
export * from "./event-log";
export * from "./grow";
export { LIMITS } from "./limits";
export * from "./magnitudes";
export { alignLog, convertClock, type LogFrame, OTHER_MARK } from "./prepare/align";
export * from "./prepare/irregularities";
export { learnIds, type MergedEvents, type MergeOptions, mergeEvents } from "./prepare/merge";
export * from "./prepare/observed-pieces";
export * from "./prepare/resolution";
export * from "./prepare/split";
export { type DataPreview, type PreviewEvent, previewData } from "./read/preview";
export { readData } from "./read/read-data";
export { readEventScores, type ScoreFile } from "./read/read-event-scores";
export { MISSING_MARK } from "./read/row-event";
export { findDataFiles } from "./read/sources";
export * from "./read-options";
export { parseBins } from "./shape/bins";
export { clusterCentres, clusterMarks, markByCentres } from "./shape/cluster-marks";
export { foldRareMarks } from "./shape/fold-marks";
export { joinSpans, setUnobserved } from "./shape/unobserved";
export { cutIntoWindows, setWindow, WindowCut } from "./shape/windows";
export * from "./summary";
export type { SampledEvent } from "./thinning";
export * from "./time/calendar";
export {
  countsAlike,
  formatDuration,
  formatTime,
  parseDuration,
  UNIT_MILLISECONDS,
  withCalendarOf,
} from "./time/clock";
export { clockSchema } from "./time/clock-schema";
export { holidayRegion } from "./time/holiday-regions";
export { type LocalShift, localShiftOf } from "./time/local-shift";
export { parseTime } from "./time/parse-time";
export { type Offsets, Zones, zoneName, zoneOffsets } from "./time/zones";
export * from "./write/output-formats";
export * from "./write/write-events";
