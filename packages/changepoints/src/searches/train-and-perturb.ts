import type { Random } from "@aftershock/base";
import { sum } from "@aftershock/numerics";
import type { Change } from "../segment-model";
import { segmentsOf } from "../timeline";
import { assignSteps } from "./assignment";

/** Segment models that are trained together by gradient steps. */
export interface TrainableRegimes {
  readonly size: number;
  /** Starts each segment's own parameters afresh from these changes. What the segments share is kept. */
  reset(changes: number[]): void;
  /** Puts every parameter back to its first value. */
  forget(): void;
  /**
   * One epoch. `assign` is shown each step's log-likelihood under each regime, and returns the changes to train on.
   * Returns the objective before the update.
   */
  train(assign: (terms: ArrayLike<number>[]) => number[]): number;
}

export interface CycleOptions {
  epochs: number;
  patience: number;
  perturbEpochs: number;
  repeats: number;
  returns: number;
  least: number;
  random: Random;
  pace(): Promise<void>;
}

export interface CycleResult {
  changes: Change[];
  logLikelihood: number;
}

/** Gains smaller than this, in nats over the whole timeline, do not renew the patience. */
const NOTABLE_GAIN = 0.5;

/** The finalists of a cycle, and the epochs that each is then trained for. */
const FINALISTS = 4;
const FINAL_EPOCHS = 25;

/**
 * DCPD's algorithm 1, and then a final between the answers that it stood on. The likelihood rises with every epoch
 * wherever the changes lie, so answers can only be compared after equal training from the same weights.
 */
export async function trainAndPerturb(
  regimes: TrainableRegimes,
  start: number[],
  options: CycleOptions,
): Promise<CycleResult> {
  let best: CycleResult = { changes: [], logLikelihood: Number.NEGATIVE_INFINITY };
  for (const finalist of (await cycle(regimes, start, options)).slice(0, FINALISTS)) {
    regimes.forget();
    regimes.reset(finalist);
    let state = { changes: finalist, terms: [] as ArrayLike<number>[], logLikelihood: 0 };
    const epochs = Math.min(FINAL_EPOCHS, options.epochs);
    for (let epoch = 1; epoch <= epochs; epoch++) {
      state = await step(regimes, state.changes, 2 * epoch > epochs, options);
    }
    const { changes, terms, logLikelihood } = state;
    if (logLikelihood > best.logLikelihood) best = { changes: scored(changes, terms), logLikelihood };
  }
  return best;
}

/**
 * Assignment and gradient steps alternate. Once the changes stand still, a random partition is trained on for a while,
 * which frees a head that the others had crowded out. Returns the distinct answers, in the order they were met.
 */
async function cycle(regimes: TrainableRegimes, start: number[], options: CycleOptions): Promise<number[][]> {
  const { epochs, patience, perturbEpochs, repeats, returns, least, random } = options;
  const answers = new Map<string, { changes: number[]; departures: number }>();
  let changes = start;
  let best = Number.NEGATIVE_INFINITY;
  let held = 0;
  let repeated = 0;
  let stale = 0;
  let mayPerturb = true;
  regimes.reset(changes);
  for (let epoch = 0; epoch < epochs && stale < patience; epoch++, held--) {
    const state = await step(regimes, changes, held <= 0, options);
    if (held > 0) continue;
    stale = state.logLikelihood > best + NOTABLE_GAIN ? 0 : stale + 1;
    best = Math.max(best, state.logLikelihood);
    repeated = state.changes.join() === changes.join() ? repeated + 1 : 0;
    changes = state.changes;
    if (repeated < repeats || !mayPerturb) continue;
    const departures = (answers.get(changes.join())?.departures ?? 0) + 1;
    answers.set(changes.join(), { changes, departures });
    mayPerturb = departures < returns;
    changes = randomChanges(regimes.size, changes.length, least, random);
    regimes.reset(changes);
    [held, repeated] = [perturbEpochs + 1, 0];
  }
  const met = [start, ...[...answers.values()].map((answer) => answer.changes), changes];
  return [...new Map(met.map((answer) => [answer.join(), answer])).values()];
}

/** One epoch, with or without the assignment step. */
async function step(
  regimes: TrainableRegimes,
  before: number[],
  assigns: boolean,
  { least, pace }: CycleOptions,
): Promise<{ changes: number[]; terms: ArrayLike<number>[]; logLikelihood: number }> {
  await pace();
  let changes = before;
  let terms: ArrayLike<number>[] = [];
  const logLikelihood = regimes.train((current) => {
    terms = current;
    if (assigns) changes = assignSteps(terms, least);
    return changes;
  });
  if (!Number.isFinite(logLikelihood)) throw new Error("DCPD's likelihood is no longer finite. Lower learningRate.");
  return { changes, terms, logLikelihood };
}

/** Uniform over the partitions whose segments all hold `least` steps. */
export function randomChanges(size: number, count: number, least: number, random: Random): number[] {
  return Array.from({ length: count }, () => random.integer(size - (count + 1) * least + 1))
    .sort((a, b) => a - b)
    .map((slack, at) => slack + (at + 1) * least);
}

/** A change's gain is the lesser loss from letting either neighbour's regime take over the other's segment. */
function scored(changes: number[], terms: ArrayLike<number>[]): Change[] {
  const segments = segmentsOf(changes, terms[0].length);
  const lead = (own: number, other: number): number =>
    sum(terms[own], ...segments[own]) - sum(terms[other], ...segments[own]);
  return changes.map((index, at) => ({ index, gain: Math.max(Math.min(lead(at, at + 1), lead(at + 1, at)), 0) }));
}
