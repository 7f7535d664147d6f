import type { Clock } from "@aftershock/events";
import type { BlockScores, Comparison, Diagnostics, Metrics } from "../evaluation/results";
import type { ResolvedFitRequest } from "./fit-request";

/** Something for each held-out part of the data that has events to score. */
export interface HeldOut<Value> {
  validation?: Value;
  test?: Value;
}

/** One model that `auto` tried. */
export interface Candidate {
  model: string;
  options: Record<string, unknown>;
  seed: number;
  /** `chosen` candidates make up the result; `dropped` ones were stopped early; `skipped` ones did not fit the budget. */
  outcome: "chosen" | "finished" | "dropped" | "skipped" | "failed";
  /** Time + mark, in nats per scored event. */
  validationLogLikelihood?: number;
  validationSpaceLogLikelihood?: number;
  /** Its share of the mixture of next-event densities. */
  weight: number;
  epochs: number;
  seconds: number;
  note?: string;
}

/** What a fit with ends found of the training cases. */
export interface EndsSummary {
  /** The only marks after which a case ends. Empty if it can end after any. */
  closingMarks: string[];
  /** How many had ended when the data stop, and how many were still open and count as censored. */
  endedCases: number;
  openCases: number;
  /** Whose futures give remaining times: the model's, if they did clearly better than the stages' on held-out cases. */
  remainingTimeFrom: "model" | "stages";
}

/** Everything that a fit found, as plain JSON. */
export interface FitSummary extends ResolvedFitRequest {
  /** The TensorFlow.js back end, or "float64" for models that need none. */
  backend: string;
  productVersion: string;
  /** Wall-clock time, metrics included. */
  seconds: number;
  epochs: number;
  /** What its times and rates mean. Fits of release 0.1.0 do not say. */
  clock?: Clock;
  marks: string[];
  /** Scored events in each part. */
  events: { train: number; validation: number; test: number };
  /** The end of the events that the saved model learned from: a number, or for dates an ISO 8601 time. */
  trainedUntil?: number | string;
  /** Set if the saved model was then fitted again, to this many events. The scores are those of the model before that. */
  refit?: { events: number };
  /** Set if it was fitted with ends, which its log-likelihoods then cover too. */
  ends?: EndsSummary;
  /** Those of the saved model. */
  parameters?: Record<string, unknown>;
  metrics: HeldOut<Metrics>;
  /** A Poisson process fitted to the same training events, and scored on the same held-out ones. */
  baseline: HeldOut<Metrics>;
  /** The paired test of the model (first) against the baseline (second). */
  gain: HeldOut<Comparison>;
  diagnostics: HeldOut<Diagnostics>;
  /** For `compareScores`. */
  scores: HeldOut<BlockScores>;
  /** What `auto` tried. */
  candidates?: Candidate[];
  warnings: string[];
}
