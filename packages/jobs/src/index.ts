export * from "./job-kind";
export { evaluateJob } from "./kinds/evaluate";
export { forecastJob } from "./kinds/forecast";
export { type SimulationSummary, simulateJob } from "./kinds/simulate";
export { findJobKind, parseJobInput } from "./registry";
export * from "./sweep-trials";
