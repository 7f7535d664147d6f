import type { Random } from "@aftershock/base";
import type { Clock, EventSequence, NamedColumn, Resolution, Space } from "@aftershock/events";
import type { Denoiser } from "./denoising";
import type { Ends } from "./ends";
import type { Futures } from "./futures";
import type { AttributeCoding, CovariateTerm } from "./input-terms";
import type { ParticleSource } from "./particles";

/**
 * Pairs of a history and a wait. `rows[q]` picks one of a law's histories, and `waits[q] ≥ 0` is the time since that
 * history's last event (or its window's start, if it has none), in the data's own units. Rows may repeat, and are
 * answered fastest in ascending runs.
 */
export interface Waits {
  rows: Int32Array;
  waits: Float64Array;
}

export interface Precision {
  /** The tolerance on a quadrature panel's error estimate, relative to the result. The estimate is conservative. */
  tolerance: number;
  /** Marks less likely than this are held to an absolute tolerance and not a relative one. */
  rarest: number;
  /** Integration ends once the remaining mass would change the mean wait by less than this share. */
  negligible: number;
  /** How many panels each history tries at a time. */
  stride: number;
}

export interface DensityIntegrals {
  masses: Float64Array;
  moments: Float64Array;
  unresolved: Int32Array;
}

/**
 * What comes next after each of a batch of histories, in the data's own units. Likelihoods, predictions, forecasts
 * and fit checks are all computed from this, once, for every model. The optional members are closed forms: where one
 * is missing, the same quantity is found by adaptive integration or root finding.
 */
export interface NextEventLaw {
  /** The number of histories. */
  readonly size: number;
  /** λ_k(wait), given that nothing has happened before: [queries, marks]. */
  intensity(at: Waits): Float64Array;
  /** log λ_k(wait) for one mark per query, for laws whose intensity can underflow: [queries]. */
  logIntensity?(at: Waits, marks: Int32Array): Float64Array;
  /** The total intensity's integral over (0, wait], which is −log survival: [queries]. */
  compensator?(at: Waits): Float64Array;
  /** The probability that the next event has mark k and comes later than the wait: [queries, marks]. */
  tail?(at: Waits): Float64Array;
  /** The probability that each mark is next, and the mean wait given that mark: both [size, marks]. */
  moments?(): { probabilities: Float64Array; meanWaits: Float64Array };
  /**
   * A faster way to integrate the density after each of `rows`, where the back end has one. `masses` are the marks'
   * probabilities and `moments` those times the mean waits, both [rows, marks], but not at the `unresolved` places.
   */
  integrate?(rows: Int32Array, precision: Precision): DensityIntegrals | undefined;
  /**
   * One exact draw of the next event for each of `rows`. The wait is Infinity where none ever comes. Positions come
   * with it only from a law that draws them jointly with the wait.
   */
  sample?(rows: Int32Array, random: Random): Pick<NextEvents, "waits" | "marks" | "positions">;
  /** The next event's magnitude given its wait and mark, for models that read magnitudes: [queries]. */
  sampleMagnitudes?(at: Waits, marks: Int32Array, random: Random): Float64Array;
  /** For a mixture, the laws that it averages, and each one's share given that nothing has happened: [queries]. */
  componentsAt?(at: Waits): { law: NextEventLaw; shares: Float64Array }[];
  /** Where sequences end: the law given that they have not, and the chance of that after each silence, [queries]. */
  readonly ending?: { open: NextEventLaw; chancesOpen(at: Waits): Float64Array };
  /** Where the next event falls, for models of events in space. */
  readonly space?: SpaceLaw;
}

/** The next event's position given its wait and mark. Positions are one column per dimension, each [queries]. */
export interface SpaceLaw {
  logDensity(at: Waits, marks: Int32Array, positions: Float64Array[]): Float64Array;
  /** For diffusion models: the variational bound of the reverse chain, in place of the exact `logDensity`. */
  logDensityBound?(at: Waits, marks: Int32Array, positions: Float64Array[]): Float64Array;
  /** The mean position; for discrete places, one column per place with its probability. */
  mean(at: Waits, marks: Int32Array): Float64Array[];
  sample(at: Waits, marks: Int32Array, random: Random): Float64Array[];
}

/** The laws after some prefixes of some sequences. It is valid until its iterator moves on. */
export interface LawBlock {
  /** For each of the law's histories, its index among the sequences that were read. */
  sequence: Int32Array;
  /** For each of the law's histories, how many of that sequence's events it holds. */
  seen: Int32Array;
  law: NextEventLaw;
}

/** One new event for each path, its wait counted as in `Waits`. */
export interface NextEvents {
  waits: Float64Array;
  marks: Int32Array;
  positions?: Float64Array[];
  magnitudes?: Float64Array;
  /** Left out, a model that reads attributes draws them. */
  attributes?: NamedColumn[];
}

/** Continuations of one history that grow side by side, an event at a time, at a cost that does not grow with them. */
export interface Paths {
  /** Row p is what comes next on path p. It is valid until the next change to the paths. */
  law(): NextEventLaw;
  advance(events: NextEvents): void;
  /** Keeps only these paths, given in ascending order, and numbers them from 0. */
  keep(paths: Int32Array): void;
  dispose(): void;
}

/** A fitted process. It reads sequences whose marks index the model's own marks, with ties already spread. */
export interface PointProcess {
  /**
   * The law after every prefix of each sequence, from `from[s]` events (default: all that exist) to the whole. Each
   * prefix comes exactly once, in blocks of bounded size, at a total cost linear in the length. Sequences come in any
   * order, but no prefix comes in an earlier block than a shorter one of the same sequence. The empty prefix exists
   * only where the sequence has a window start. The readings of several processes may be open at once.
   */
  read(sequences: EventSequence[], from?: ArrayLike<number>): Iterable<LawBlock>;
  /**
   * `count` paths that begin where `history` ends. An empty history begins at its window's start, or at 0. Given
   * `random`, a process that `drawsParameters` gives each path parameters of its own, drawn from their uncertainty.
   */
  branch(history: EventSequence, count: number, random?: Random): Paths;
  readonly drawsParameters?: boolean;
  /**
   * What forecasts use in place of `branch`, where a process has it: the futures of a history after `elapsed` of quiet.
   * If it `adapts`, each future has parameters of its own, drawn from what the latest events say of them.
   */
  futures?(history: EventSequence, elapsed: number, adapts: boolean): Futures;
  /** A faster way to simulate one sequence that begins empty at `start`: each call of the result draws its next event. */
  draw?(start: number, random: Random): () => { wait: number; mark: number };
  /** Where set, events before the latest `memory` have no practical effect, and predictions skip them. */
  readonly memory?: number;
  /** For explanations, where the intensity is built from one term for each earlier event. */
  readonly particles?: ParticleSource;
  /** For diffusion models. */
  readonly denoiser?: Denoiser<PointProcess>;
  /** Parameters that a person can read, in the data's units, as JSON. */
  readonly parameters?: Record<string, unknown>;
  dispose(): void;
}

/** A process with the names and units that give its numbers meaning: a fitted model, or one typed by hand. */
export interface Model {
  readonly process: PointProcess;
  readonly marks: string[];
  readonly clock: Clock;
  /** Set only if the model places events in it. */
  readonly space?: Space;
  /** Set only if the model reads them. */
  readonly covariates?: CovariateTerm[];
  readonly attributes?: AttributeCoding;
  /** As in its definition. By default true. */
  readonly hasLikelihood?: boolean;
  /** The typical time between events, in the data's units. It sets the first step and the far end of integrals. */
  readonly meanGap: number;
  /** How finely the training times were recorded. Other data's ties are spread in the same way. */
  readonly resolution?: Resolution;
  /** Each mark's share of the training events, which decides the marks that count as rare. */
  readonly markShares?: number[];
  /** The end of the events that it learned from, on its clock. */
  readonly trainedUntil?: number;
  /** For a model that was refitted to all its data, a sample of their events by which to recognise them. */
  readonly seenEvents?: number[];
  /** Set if its sequences are cases that end. Its process then ends too. */
  readonly ends?: Ends;
}
