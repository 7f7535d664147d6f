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
  reinitialise(): void;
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
const LEAST_GAIN = 0.5;

/** How many candidate segmentations are compared, and the epochs for which each is retrained. */
const MOST_CANDIDATES = 4;
const RETRAINING_EPOCHS = 25;

/**
 * DCPD's algorithm 1, followed by a comparison of the segmentations at which it settled. The likelihood rises with
 * every epoch wherever the changes lie, so each candidate segmentation is retrained from the same weights for the same
 * number of epochs, and the likeliest is kept.
 */
export async function trainAndPerturb(
  regimes: TrainableRegimes,
  start: number[],
  options: CycleOptions,
): Promise<CycleResult> {
  let best: CycleResult = { changes: [], logLikelihood: Number.NEGATIVE_INFINITY };
  for (const candidate of (await findCandidates(regimes, start, options)).slice(0, MOST_CANDIDATES)) {
    regimes.reinitialise();
    regimes.reset(candidate);
    let state = { changes: candidate, terms: [] as ArrayLike<number>[], logLikelihood: 0 };
    const epochs = Math.min(RETRAINING_EPOCHS, options.epochs);
    for (let epoch = 1; epoch <= epochs; epoch++) {
      state = await step(regimes, state.changes, 2 * epoch > epochs, options);
    }
    const { changes, terms, logLikelihood } = state;
    if (logLikelihood > best.logLikelihood) best = { changes: withGains(changes, terms), logLikelihood };
  }
  return best;
}

/**
 * Assignment and gradient steps alternate. Once the changes stop moving, training goes on for a while with a random
 * partition, which lets the search leave a local optimum where one head has too few events. Returns the distinct
 * segmentations at which it started, settled and ended, in that order.
 */
async function findCandidates(regimes: TrainableRegimes, start: number[], options: CycleOptions): Promise<number[][]> {
  const { epochs, patience, perturbEpochs, repeats, returns, least, random } = options;
  const fixedPoints = new Map<string, { changes: number[]; visits: number }>();
  let changes = start;
  let best = Number.NEGATIVE_INFINITY;
  let frozenEpochs = 0;
  let repeated = 0;
  let epochsWithoutGain = 0;
  let mayPerturb = true;
  regimes.reset(changes);
  for (let epoch = 0; epoch < epochs && epochsWithoutGain < patience; epoch++, frozenEpochs--) {
    const state = await step(regimes, changes, frozenEpochs <= 0, options);
    if (frozenEpochs > 0) continue;
    epochsWithoutGain = state.logLikelihood > best + LEAST_GAIN ? 0 : epochsWithoutGain + 1;
    best = Math.max(best, state.logLikelihood);
    repeated = state.changes.join() === changes.join() ? repeated + 1 : 0;
    changes = state.changes;
    if (repeated < repeats || !mayPerturb) continue;
    const visits = (fixedPoints.get(changes.join())?.visits ?? 0) + 1;
    fixedPoints.set(changes.join(), { changes, visits });
    mayPerturb = visits < returns;
    changes = randomChanges(regimes.size, changes.length, least, random);
    regimes.reset(changes);
    frozenEpochs = perturbEpochs + 1;
    repeated = 0;
  }
  const candidates = [start, ...[...fixedPoints.values()].map((segmentation) => segmentation.changes), changes];
  return [...new Map(candidates.map((segmentation) => [segmentation.join(), segmentation])).values()];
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

/**
 * A change's gain is the smaller of two losses in log-likelihood: from scoring the segment before it under the regime
 * after it, and the other way round.
 */
function withGains(changes: number[], terms: ArrayLike<number>[]): Change[] {
  const segments = segmentsOf(changes, terms[0].length);
  const advantage = (own: number, other: number): number =>
    sum(terms[own], ...segments[own]) - sum(terms[other], ...segments[own]);
  return changes.map((index, at) => ({
    index,
    gain: Math.max(Math.min(advantage(at, at + 1), advantage(at + 1, at)), 0),
  }));
}
