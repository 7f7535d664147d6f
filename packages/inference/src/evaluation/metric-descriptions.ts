import type { MetricName } from "./results";

/** A metric as tables and leaderboards show it. */
export interface MetricDescription {
  name: MetricName;
  title: string;
  /** `time` and `space` stand for the data's own units. */
  unit: "nats per event" | "time" | "space" | "km" | "share" | "probability";
  better: "higher" | "lower";
}

export const METRICS: readonly MetricDescription[] = [
  { name: "logLikelihood", title: "Log-likelihood", unit: "nats per event", better: "higher" },
  { name: "timeLogLikelihood", title: "Time log-likelihood", unit: "nats per event", better: "higher" },
  { name: "markLogLikelihood", title: "Mark log-likelihood", unit: "nats per event", better: "higher" },
  { name: "spaceLogLikelihood", title: "Space log-likelihood", unit: "nats per event", better: "higher" },
  { name: "logLikelihoodBound", title: "Variational bound", unit: "nats per event", better: "higher" },
  { name: "rmse", title: "RMSE", unit: "time", better: "lower" },
  { name: "mae", title: "MAE", unit: "time", better: "lower" },
  { name: "accuracy", title: "Accuracy", unit: "share", better: "higher" },
  { name: "accuracyAtExpectedTime", title: "Accuracy at the expected time", unit: "share", better: "higher" },
  { name: "accuracyAtTrueTime", title: "Accuracy at the true time", unit: "share", better: "higher" },
  { name: "macroF1", title: "Macro-F1", unit: "share", better: "higher" },
  { name: "macroF1Rare", title: "Macro-F1, rare marks", unit: "share", better: "higher" },
  { name: "macroF1Frequent", title: "Macro-F1, frequent marks", unit: "share", better: "higher" },
  { name: "mmae", title: "MMAE", unit: "time", better: "lower" },
  { name: "mmaeRare", title: "MMAE, rare marks", unit: "time", better: "lower" },
  { name: "mmaeFrequent", title: "MMAE, frequent marks", unit: "time", better: "lower" },
  { name: "distance", title: "Distance", unit: "space", better: "lower" },
  { name: "distanceKm", title: "Great-circle distance", unit: "km", better: "lower" },
  { name: "placeAccuracy", title: "Place accuracy", unit: "share", better: "higher" },
  { name: "pce", title: "Time calibration error (PCE)", unit: "share", better: "lower" },
  { name: "ece", title: "Mark calibration error (ECE)", unit: "share", better: "lower" },
  { name: "ksStatistic", title: "KS statistic", unit: "share", better: "lower" },
  { name: "ksPValue", title: "KS p-value", unit: "probability", better: "higher" },
  { name: "lostMass", title: "Lost mass", unit: "probability", better: "lower" },
];
