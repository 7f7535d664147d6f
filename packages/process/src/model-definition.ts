import type { Clock, EventLog, Space } from "@aftershock/events";
import type { z } from "zod";
import type { PointProcess } from "./point-process";

export type ObjectiveName = "mle" | "wsm" | "sm" | "dsm";

/** The questions that a model can answer. */
export type Answer = "predict" | "forecast" | "explain" | "parameters" | "space" | "denoise";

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
}

/** What is known of a data set without reading its events. */
export interface DataTraits {
  marks: string[];
  clock: Clock;
  space?: Space;
  hasMagnitudes?: boolean;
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
  /** Why this pairing of options, objective and data cannot be fitted, if so. It is asked before a run is accepted. */
  refuse?(options: z.output<Schema>, objective: ObjectiveName, data?: DataTraits): string | undefined;
  fit(context: FitContext<z.output<Schema>>): Promise<ModelState>;
  restore(spec: ModelSpec<z.output<Schema>>, state: ModelState): Promise<PointProcess>;
}

/** Infers the options' type for `fit` and `restore` from the schema. */
export function defineModel<Schema extends z.ZodObject>(definition: ModelDefinition<Schema>): ModelDefinition<Schema> {
  return definition;
}
