// `import … from "aftershock"`. Every value named here is a promise to keep, so the packages' inner parts stay out.

import "@aftershock/questions/built-ins";

export type * from "@aftershock/base";
export { InputError } from "@aftershock/base";
export type * from "@aftershock/changepoints";
export {
  areaUnderCurve,
  datedChangePoints,
  defineDetector,
  describeDetectors,
  findChangePoints,
  normalisedAverageError,
  simulateRegimes,
} from "@aftershock/changepoints";
export type {
  Alarm,
  AlarmKind,
  DatedMonitoring,
  Monitoring,
  MonitorRequest,
  WatchedPeriod,
} from "@aftershock/changepoints/monitor";
export { datedMonitoring, monitor } from "@aftershock/changepoints/monitor";
export type * from "@aftershock/events";
export {
  addCovariates,
  appendEvents,
  clusterMarks,
  countEvents,
  cutIntoWindows,
  describeLog,
  detectEnds,
  findCompleteness,
  foldRareMarks,
  formatTime,
  mergeEvents,
  parseDuration,
  parseTime,
  previewData,
  readAppended,
  readCovariates,
  readData,
  readEventScores,
  removeEvents,
  setCalendar,
  setWindow,
  splitData,
  summarizeLog,
  writeEvents,
} from "@aftershock/events";
export type * from "@aftershock/inference";
export {
  backtest,
  checkModelLaws,
  combineStudies,
  compareEventScores,
  compareScores,
  csepForecast,
  csepText,
  datedBacktest,
  datedCases,
  datedDataForecasts,
  datedExplanation,
  datedForecasts,
  datedSamples,
  declusteredCatalogue,
  Explainer,
  evaluate,
  eventScoresCsv,
  explain,
  fit,
  forecast,
  forecastCases,
  forecastData,
  influenceByMark,
  inspectModelFile,
  intensityCurve,
  loadModel,
  measureFidelity,
  modelByHand,
  predict,
  sampleEvents,
  samplesToCsv,
  samplesToGeoJson,
  saveModel,
  scoreForecasts,
  simulate,
  simulateProcess,
  traceDenoising,
  withScenario,
} from "@aftershock/inference";
export type * from "@aftershock/models";
export {
  defineNeuralModel,
  defineObjective,
  intensityProcess,
  loadNetworkParts,
  markProbabilities,
  maximizeLikelihood,
  trainingOptions,
} from "@aftershock/models";
export type * from "@aftershock/numerics";
export { logGamma, logGammaSurvival } from "@aftershock/numerics";
export type * from "@aftershock/process";
export { createProcess, defineModel, describeModels, describeObjectives, describeProcesses } from "@aftershock/process";
export type { Effect } from "@aftershock/process/covariates";
export { type Analysis, type AnalysisRequest, analyze } from "@aftershock/questions";
export { renderReport } from "@aftershock/questions/analysis/report";
export { loadPlugins } from "@aftershock/questions/plugins/load";
export { type Definition, register } from "@aftershock/questions/plugins/register";
export { renderStudy } from "@aftershock/questions/study/render";
export { type StudyControl, study } from "@aftershock/runner/study";
export { z } from "zod";
export type * from "./released-names";
