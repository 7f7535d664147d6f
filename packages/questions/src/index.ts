import "./built-ins";

export { ANALYSIS_BUDGET, type AnalysisRequest, analysisFitRequest, analyze } from "./analysis/analyze";
export type { Analysis } from "./analysis/results";
export { analysisJob } from "./analysis/run";
export { changePointsJob } from "./changepoints/run";
export { evaluateJob } from "./evaluate/run";
export { forecastJob } from "./forecast/run";
export * from "./job-kind";
export { findJobKind, parseJobInput } from "./registry";
export { sampleJob } from "./sample/run";
export { type SimulationSummary, simulateJob } from "./simulate/run";
export * from "./sweep-trials";
