import type { EventScores } from "../event-scores/event-scores";

/**
 * Scores on one set of events. Log-likelihoods are in nats per scored event and waits in `timeUnit`; shares lie in
 * [0, 1]. Every number is finite, and one that cannot be computed (no rare marks, say) is left out.
 */
export interface Metrics {
  /** The number of scored events. */
  events: number;
  /** The unit of waits: that of the dates, or null where times are plain numbers in the data's own unit. */
  timeUnit: string | null;
  /** Time + mark, + space for models of positions. A model whose `hasLikelihood` is false lacks it and its parts. */
  logLikelihood: number;
  timeLogLikelihood: number;
  markLogLikelihood: number;
  spaceLogLikelihood?: number;
  /** For diffusion models: the variational lower bound on `logLikelihood`. It is not to be ranked with likelihoods. */
  logLikelihoodBound?: number;
  /** Errors of the expected wait. */
  rmse: number;
  mae: number;
  /** How often the mark with the highest probability of coming next did come next. */
  accuracy: number;
  /** The same for the mark with the highest intensity at the expected time. */
  accuracyAtExpectedTime: number;
  /** The same at the time that the event came, which a forecaster would not know. Release 0.1.0 did not take it. */
  accuracyAtTrueTime?: number;
  macroF1: number;
  macroF1Rare?: number;
  macroF1Frequent?: number;
  /** The geometric mean over marks of the absolute error of the expected wait given the true mark. */
  mmae: number;
  mmaeRare?: number;
  mmaeFrequent?: number;
  /** Probabilistic calibration error of the waits, and expected calibration error of the marks. */
  pce: number;
  ece: number;
  /** The Kolmogorov–Smirnov test of the time-rescaled gaps. A small p-value rejects the model. */
  ksStatistic: number;
  ksPValue: number;
  /** The mean probability that the model gives to no further event ever coming. */
  lostMass: number;
  /** The mean distance from the predicted position to the true one, in the coordinates' units. */
  distance?: number;
  /** The same along the great circle, for geographic positions. */
  distanceKm?: number;
  /** How often the likeliest discrete place was the true one. */
  placeAccuracy?: number;
  /** 95% bootstrap intervals. */
  intervals: Partial<Record<MetricName, Interval>>;
  /** Equal for two evaluations exactly when their log-likelihoods cover the same things, and so can be ranked. */
  fingerprint: string;
}

export type MetricName = Exclude<keyof Metrics, "events" | "timeUnit" | "intervals" | "fingerprint">;

export interface Interval {
  lower: number;
  upper: number;
}

/** What lies behind the metrics, small enough to store and plot whatever the number of events. */
export interface Diagnostics {
  /** Quantiles of the time-rescaled gaps against the unit exponential's, with the KS test's 95% band. */
  qq: { expected: number; observed: number; lower: number; upper: number | null }[];
  /** The share of waits that fell below each predicted quantile. */
  timeCalibration: { level: number; observed: number }[];
  /** The accuracy of the likeliest mark at the true time, among events of like confidence. */
  markCalibration: { confidence: number; accuracy: number; events: number }[];
  marks: MarkDiagnostics[];
  /** Marks with a smaller share of the training events than this count as rare. */
  rareThreshold: number;
}

export interface MarkDiagnostics {
  mark: string;
  /** Its share of the training events. */
  share: number;
  rare: boolean;
  events: number;
  /** The sum over scored events of its probability of being next. */
  expectedEvents: number;
  /** These are null for a mark that was neither seen nor predicted. */
  f1: number | null;
  /** The mean absolute error of the expected wait given this mark. Null where it never came. */
  mae: number | null;
}

/** Log-likelihood summed over each of at most some hundreds of blocks of events: what a paired test needs. */
export interface BlockScores {
  fingerprint: string;
  events: number[];
  /** Time + mark. Empty for a model with no likelihood. */
  logLikelihood: number[];
  spaceLogLikelihood?: number[];
}

export interface Evaluation {
  metrics: Metrics;
  diagnostics: Diagnostics;
  scores: BlockScores;
  /** With `byEvent`. */
  byEvent?: EventScores;
  warnings: string[];
}

/** A paired test of two models on the same events. Positive differences favour the first. */
export interface Comparison {
  events: number;
  blocks: number;
  /** In nats per scored event. */
  difference: number;
  /** Unbounded where there are too few blocks to give one. JSON then shows null for its ends. */
  interval: Interval;
  /** Two-sided, for the hypothesis that neither is better. */
  pValue: number;
  /** At the 5% level. */
  better: "first" | "second" | "neither";
  /** Whether positions count, which needs both models to score them. */
  includesSpace: boolean;
}
