import type { Random } from "@aftershock/base";
import type { EventLog, EventSequence } from "@aftershock/events";
import type { ModelSpec, NextEventLaw } from "@aftershock/process";
import type { Scalar, Tensor } from "@aftershock/tensor";
import type { Parameters } from "./training/parameters";

/**
 * A batch of runs of events, as an encoder reads them. Every column is [batch, length], row-major, and each run is
 * padded at its end with zeros. Cell `b * length + i` is a *row*: the history that ends with that step.
 */
export interface Steps {
  batch: number;
  length: number;
  /** The opening of an observation window is a step too, and its mark is the number of marks. */
  marks: Int32Array;
  /** The time since the step before, in mean gaps; 0 for a sequence's first step. */
  gaps: Float32Array;
  /** The standardised logarithm of the gap; 0 for a sequence's first step. */
  logGaps: Float32Array;
  /** In mean gaps since the sequence's first step. Take differences before making them float32. */
  times: Float64Array;
  /** For each run, the time of its sequence's first step, in the data's units: [batch]. */
  origins: Float64Array;
  /** One column per dimension, in the data's units; NaN at a window's opening and where missing. */
  positions?: Float64Array[];
  magnitudes?: Float64Array;
  /** Where the steps were gathered from, for an encoder that needs what came before them. Simulated steps have none. */
  runs?: { sequence: EventSequence; from: number; to: number }[];
  /** For a model with covariates or attributes, the numbers that describe them: [batch, length, inputs]. */
  inputs?: Float32Array;
  /** Present in training only, as the source for dropout. */
  random?: Random;
}

/** The scored waits of a batch. The first `marks.length` end in an event, and the rest at the end of a window. */
export interface Targets {
  /** The row of `Steps` that each wait follows. */
  rows: Int32Array;
  /** In mean gaps, and positive. */
  waits: Float32Array;
  marks: Int32Array;
  /** For each event, the longest that its wait could have been: up to the window's end, or Infinity. */
  limits: Float32Array;
  /** Of the events, as in `Steps`. */
  positions?: Float64Array[];
  magnitudes?: Float64Array;
}

/** How a head without a closed form estimates the compensator: `points` stratified draws in each wait. */
export interface Sampling {
  points: number;
  random: Random;
  /** Set where no gradient is taken, so that a head may be more exact than it is in training. */
  isValidation?: boolean;
}

/** Reads histories. `State` describes every row: as a rule a tensor [batch * length, width], but any tensor container. */
export interface Encoder<State> {
  /**
   * A row's state may depend on no later step. `carry` holds all that the encoder remembers after the last step, in
   * tensors of bounded size whose first axis is the batch: passing it back goes on as if the runs had not been cut.
   * The carry of a padded run is never used. Both results are new tensors, which the caller disposes.
   */
  encode(steps: Steps, carry?: Tensor[]): { state: State; carry: Tensor[] };
}

/** A quantity with its first and second derivatives in the wait. */
export interface Jet<Value = Tensor> {
  value: Value;
  first: Value;
  second: Value;
}

/** Turns the state of a history into the law of the next event. All times are in mean gaps. */
export interface Head<State> {
  /**
   * The sum over the targets: the log-density of each event, and the log-survival of each wait with no event. A model
   * with no likelihood gives any held-out score for which higher is better.
   */
  logLikelihood(state: State, targets: Targets, sampling: Sampling): Scalar;
  /** A sum to minimise in place of the negative log-likelihood, such as a denoising loss. */
  loss?(state: State, targets: Targets, sampling: Sampling): Scalar;
  /** History `h` of the law is row `rows[h]`. The state outlives the law, which may keep no tensor of its own. */
  law(state: State, rows: Int32Array): NextEventLaw;
  /** For score matching: waits [rows, points] give intensities [rows, points, marks]. */
  intensityJet?(state: State, rows: Int32Array, waits: Tensor): Jet;
}

/** Any encoder works with any head that reads its kind of state. */
export interface Network<State = unknown> {
  encoder: Encoder<State>;
  head: Head<State>;
}

export interface NetworkContext<Options = unknown> {
  spec: ModelSpec<Options>;
  parameters: Parameters;
  /** For initialisers only: it is absent when the parameters come from a stored state. */
  train?: EventLog;
}

export type BuildNetwork<Options> = (context: NetworkContext<Options>) => Network;
