export { answersOfFit } from "./auto/answers";
export { auto } from "./auto/definition";
export {
  type BacktestPart,
  backtest,
  backtestPart,
  checkBacktestRequest,
  combineBacktestParts,
  planBacktest,
} from "./backtest/backtest";
export { recordOfModel } from "./backtest/record";
export type { Backtest, BacktestForecast, BacktestRequest, BacktestScore } from "./backtest/results";
export { byHand } from "./by-hand/definition";
export { modelByHand } from "./by-hand/model-by-hand";
export { type DatedCases, datedCases } from "./cases/dated-cases";
export { checkCasesRequest, forecastCases } from "./cases/open-cases";
export type { Cases, CasesRequest, DeskCount, DeskForecast, DeskMeasure, DeskPeriod, OpenCase } from "./cases/results";
export { type CovariatesAhead, describePastOrigins } from "./covariates/ahead";
export { withScenario } from "./covariates/scenario";
export { type CsepForecast, combineCsepParts, csepForecast } from "./csep/csep-forecast";
export { type CsepFile, csepFileRefusal, csepText } from "./csep/export";
export type { CsepCatalogue, CsepSummary, CsepTest, CsepTests } from "./csep/results";
export {
  type DatedBacktest,
  type DatedDataForecasts,
  type DatedForecastRecord,
  datedBacktest,
  datedDataForecasts,
  datedRecord,
} from "./data-forecast/dated-results";
export { forecastData } from "./data-forecast/forecast-data";
export type { DataForecasts, ForecastRecord, ObservedPeriod } from "./data-forecast/results";
export { compareScores, hasInterval } from "./evaluation/compare";
export { checkEvaluateRequest, type EvaluateRequest, evaluate } from "./evaluation/evaluate";
export { type Fidelity, measureFidelity } from "./evaluation/fidelity";
export { METRICS, type MetricDescription } from "./evaluation/metric-descriptions";
export type {
  BlockScores,
  Comparison,
  Diagnostics,
  Evaluation,
  Interval,
  MarkDiagnostics,
  MetricName,
  Metrics,
} from "./evaluation/results";
export { compareEventScores, pairEventScores } from "./event-scores/compare-event-scores";
export { type EventScores, eventScoresCsv } from "./event-scores/event-scores";
export { type CatalogueRequest, declusteredCatalogue } from "./explanation/catalogue";
export { datedAttribution, datedCoupling, datedCurve, datedExplanation, datedPlaces } from "./explanation/dated";
export { explain, mostInfluential } from "./explanation/explain";
export { EXPLANATION_LIMITS, Explainer } from "./explanation/explainer";
export { influenceByMark } from "./explanation/influence-by-mark";
export type {
  Attribution,
  Coupling,
  EventPlace,
  ExplainedCurve,
  ExplainedEvent,
  ExplainedRange,
  ExplainRequest,
  Explanation,
  GroupInfluence,
  GroupRequest,
  Influence,
  InfluenceByMark,
  MarkInfluence,
  RangeRequest,
} from "./explanation/results";
export { type FitHooks, type FitJobRequest, type FitResult, fit, traitsOf } from "./fitting/fit";
export {
  checkEndsRequest,
  DEFAULT_MODEL,
  type EndsRequest,
  type FitRequest,
  type ResolvedFitRequest,
  resolveFitRequest,
} from "./fitting/fit-request";
export type { FittedModel, ModelHeader } from "./fitting/fitted-model";
export { inspectModelFile, loadModel, saveModel } from "./fitting/model-file";
export type { Candidate, EndsSummary, FitSummary, HeldOut } from "./fitting/results";
export { measureScaling } from "./fitting/scaling";
export { prepareSplits, train } from "./fitting/train";
export { type DatedForecast, type DatedForecasts, datedForecasts } from "./forecasting/dated-forecasts";
export { combineForecastParts, forecast, forecastMagnitudeTable } from "./forecasting/forecast";
export { checkForecastRequest, countForecastParts, type ForecastPart, forecastPart } from "./forecasting/forecast-part";
export type {
  CountForecast,
  Fan,
  Forecast,
  ForecastRequest,
  Forecasts,
  MarkForecast,
  PeriodForecast,
  SamplePath,
  SimulateRequest,
  Simulation,
  TotalForecast,
} from "./forecasting/results";
export { checkSimulateRequest, simulate, usualEventCap } from "./forecasting/simulate";
export { simulateProcess } from "./forecasting/simulate-process";
export { sequenceInProgress } from "./magnitudes/main-shock";
export type { MagnitudeForecast, MagnitudeTable, MagnitudeWindow, MainShock } from "./magnitudes/results";
export { type BrokenLaw, type BrokenLawsError, checkModelLaws } from "./model-laws/check-model-laws";
export {
  checkNextEventsRequest,
  forecastNextEvents,
  horizonOf,
  type NextEventsRequest,
} from "./next-events/forecast-next";
export { formatNextEvents, type GuessedEvent, type NextEventsForecast, withNextEvents } from "./next-events/results";
export {
  checkForecastScoring,
  type ForecastScores,
  type ForecastScoring,
  type ScoredForecasts,
  scoreForecasts,
} from "./next-events/score-forecasts";
export { intensityCurve } from "./prediction/intensity-curve";
export { predict } from "./prediction/predict";
export {
  type CaseOutlook,
  DEFAULT_LEVELS,
  type HistoryRequest,
  type IntensityCurve,
  type IntensityRequest,
  type MarkPrediction,
  type Prediction,
  type Predictions,
  type PredictRequest,
  type Quantiles,
  type Spread,
  type WaitSummary,
} from "./prediction/results";
export { traceDenoising } from "./sampling/denoising";
export { type SampleTable, samplesToCsv, samplesToGeoJson } from "./sampling/export";
export type {
  Denoising,
  DrawRequest,
  PlacedEvent,
  SampleRequest,
  SamplingCell,
  SamplingGrid,
  SpatialSamples,
} from "./sampling/results";
export { combineSampleParts, datedSamples, sampleEvents, sampleMagnitudeTable } from "./sampling/sample";
export { checkSampleRequest, countSampleParts, type SamplePart, samplePart } from "./sampling/sample-part";
export { type CellRequest, cellKey, checkSomeFinished, dataDigest, fitCell, isFinishedCell } from "./study/cell";
export { combineStudies } from "./study/combine";
export { planStudy, studyLabel } from "./study/plan";
export type * from "./study/results";
export { summarizeStudy } from "./study/summarize";
