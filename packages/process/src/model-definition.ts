import type { Clock, EventLog, Space } from "@aftershock/events";
import type { z } from "zod";
import type { AttributeCoding, CovariateTerm } from "./input-terms";
import type { PointProcess } from "./point-process";

/** One of the built-in objectives, or a plug-in's. */
export type ObjectiveName = "mle" | "wsm" | "sm" | "dsm" | (string & {});

/**
 * The questions that a model can answer. Some need a member of its process: `explain` needs `particles`, `decluster`
 * needs those to be additive, `parameters` needs `parameters`, `denoise` needs `denoiser`, and `space` needs `space`
 * in its laws.
 */
export const ANSWERS = ["predict", "forecast", "explain", "parameters", "space", "denoise", "decluster"] as const;
export type Answer = (typeof ANSWERS)[number];

/** Time scales of the training data. Models work in mean gaps inside, so that the data's unit does not matter. */
export interface Scaling {
  /** In the data's units. */
  meanGap: number;
  /** The mean and standard deviation of log(gap / meanGap). */
  logGapMean: number;
  logGapDeviation: number;
}

/** What is fixed before fitting begins. It is stored in the model file as JSON. */
export interface ModelSpec<Options> {
  options: Options;
  marks: string[];
  clock: Clock;
  space?: Space;
  scaling: Scaling;
  /** Set if the model reads them, and the training data had some. */
  covariates?: CovariateTerm[];
  attributes?: AttributeCoding;
}

/** What is known of a data set without reading its events. */
export interface DataTraits {
  marks: string[];
  clock: Clock;
  space?: Space;
  hasMagnitudes?: boolean;
  hasCovariates?: boolean;
  hasAttributes?: boolean;
}

export interface StoredArray {
  shape: number[];
  values: Float32Array | Float64Array;
}

/** What fitting learns, as plain data: named arrays, and JSON for whatever is not an array. */
export interface ModelState {
  arrays: Record<string, StoredArray>;
  facts?: Record<string, unknown>;
}

/** One finished epoch (or solver iteration, for classical models). */
export interface EpochReport {
  /** Counts from 1. */
  epoch: number;
  /** The most epochs that the fit can take. */
  epochs: number;
  /** The training objective per scored event; for `mle`, the negative log-likelihood in the data's units. */
  loss: number;
  /** Nats per scored event, in the data's units. */
  validationLogLikelihood?: number;
  /** What is being trained, where a fit has several stages or candidates. */
  stage?: string;
}

export interface FitContext<Options> {
  spec: ModelSpec<Options>;
  /** Ties are spread, and marks index `spec.marks`. Test data never reaches a model. */
  train: EventLog;
  validation?: EventLog;
  /** Set in a fit with ends: the model is then of a case that is still open, and need not end by itself. */
  sequencesEnd?: boolean;
  objective: ObjectiveName;
  seed: number;
  /** A fitted state of the same spec to start from, in place of a random one. */
  initial?: ModelState;
  /** A checkpoint of this same fit. Going on from it ends exactly as an undisturbed fit does. */
  resume?: ModelState;
  /** Checked at least every second, with the event loop given a turn. An aborted fit rejects with its reason. */
  signal?: AbortSignal;
  /** Awaited after each epoch. `checkpoint` makes a state for `resume`, and is cheap to leave uncalled. */
  onEpoch(report: EpochReport, checkpoint?: () => ModelState): void | Promise<void>;
  warn(message: string): void;
}

/** One setting of a model that `auto` should try, and on which data. */
export interface AutoCandidate {
  /** The options that differ from the model's defaults. */
  options?: Record<string, unknown>;
  /**
   * Lower ranks are tried first, and the highest are the first to be left out of a small budget. The built-in
   * candidates have ranks from 0 to 180, by their usual gain for their cost. By default, after all of them.
   */
  rank?: number;
  /** Microseconds of one core for each training event: in one epoch for a neural model, otherwise in the whole fit. */
  cost: number;
  /** The fewest training events on which to try it. */
  leastEvents?: number;
  /** The least time that a log of dates must span, in days: enough to see a cycle. */
  leastDays?: number;
  /** For a model of regular events: the greatest standard deviation of the log of a gap. A Poisson process has 1.28. */
  mostLogGapDeviation?: number;
}

/** A model, described once. Help, validation, web forms, `auto` and the test matrix all derive from this. */
export interface ModelDefinition<Schema extends z.ZodObject = z.ZodObject> {
  name: string;
  title: string;
  summary: string;
  /** Flat, strict, and every field bounded, described and given a default. */
  options: Schema;
  /** The first is the default. */
  objectives: ObjectiveName[];
  needs?: { positions?: boolean };
  answers: Answer[];
  /** Where the answers depend on what was fitted, those of one fitted state. */
  answersOf?(state: ModelState): Answer[];
  /** Whether it computes on a TensorFlow.js back end, as opposed to in float64 JavaScript. */
  neural: boolean;
  /** True of the models that `defineNeuralModel` makes, which can be trained by any objective that has a loss. */
  isNetwork?: boolean;
  /**
   * False of a model that only draws events. Its laws are its draws, smoothed: it predicts and forecasts like any other,
   * and is scored by its errors, but no log-likelihood of it is reported or compared.
   */
  hasLikelihood?: boolean;
  /** True of one model, which is fitted with its defaults beside every other and gives the scores to beat. */
  isBaseline?: boolean;
  /** True of a model that chooses among the others, in as many seconds as its option `budget` says. */
  selectsModels?: boolean;
  /** Whether its fit honours a log's `unobserved` spans. Other models are handed the pieces between them as sequences. */
  readsUnobserved?: boolean;
  /** True of a model whose forecasts adapt to a sequence of aftershocks. Other forecasts point to it during one. */
  followsAftershocks?: boolean;
  /** Whether it reads `spec.covariates`, and `spec.attributes`. A fit of any other model says that it leaves them out. */
  readsCovariates?: boolean;
  readsAttributes?: boolean;
  /** When and how `auto` should try it. Left out, it never does. */
  auto?: AutoCandidate[];
  /** Why this pairing of options, objective and data cannot be fitted, if so. It is asked before a run is accepted. */
  refuse?(options: z.output<Schema>, objective: ObjectiveName, data?: DataTraits): string | undefined;
  fit(context: FitContext<z.output<Schema>>): Promise<ModelState>;
  /** Learns from all the data, keeping the choices of the state `chosen`. Only a model that makes choices needs it. */
  refit?(context: FitContext<z.output<Schema>>, chosen: ModelState): Promise<ModelState>;
  restore(spec: ModelSpec<z.output<Schema>>, state: ModelState): Promise<PointProcess>;
}
