import { InputError } from "@aftershock/base";
import type { EventLog } from "@aftershock/events";
import { observedPieces } from "@aftershock/events";
import { mean, spearman, sum } from "@aftershock/numerics";
import type { Model, NextEventLaw } from "@aftershock/process";
import { prepareLog, profilesOf, scoreBlocks, scoredEvents } from "@aftershock/process";
import { jointDensities } from "../prediction/predict";
import { requireLikelihood } from "./no-likelihood";

/** How near a model's next-event densities are to those of the process that made the data. */
export interface Fidelity {
  /** The rank correlation of the two densities of the wait, averaged over histories. */
  spearman: number;
  /** ∫ Σ_k |p(k, t) − true p(k, t)| dt, from 0 to 2, averaged over histories. */
  l1: number;
  /** The mean absolute difference between the two log-densities at the events. */
  relativeNll: number;
  /** The true process's log-likelihood less the model's, in nats per scored event. */
  logLikelihoodGap: number;
}

const MOST_HISTORIES = 1000;
/** Densities are compared at these quantiles of the true wait, so that the points lie where the events do. */
const LEVELS = Array.from({ length: 100 }, (_, index) => (index + 0.5) / 100);

/**
 * Compares a model with the truth on simulated data. The densities are compared after at most 1,000 evenly spaced
 * histories; the likelihoods at every scored event.
 */
export function measureFidelity(model: Model, truth: Model, data: EventLog): Fidelity {
  requireLikelihood(model, "density to set beside the true one");
  const marks = truth.marks.map((mark) => model.marks.indexOf(mark));
  if (model.marks.length !== marks.length || marks.includes(-1)) {
    throw new InputError(
      "The model and the true process have different marks. Give the parameters that made the data.",
    );
  }
  const grids = new Map<number, number[]>();
  const expected = densitiesOf(truth, data, (number, law, row) => {
    const [profile] = profilesOf(law, { rows: Int32Array.of(row), waits: new Float64Array(1) }, truth).profiles;
    grids.set(number, profile.quantiles(LEVELS));
    return grids.get(number) ?? [];
  });
  const found = densitiesOf(model, data, (number) => grids.get(number) ?? []);

  const width = marks.length;
  const overMarks = (joint: Float64Array): number[] =>
    LEVELS.map((_, point) => sum(joint, point * width, (point + 1) * width));
  const pairs = Array.from(expected.densities, ([number, own]) => [own, found.densities.get(number) ?? own]);
  // For two densities ∫|p − q| = 2∫(q − p)⁺, which is a mean over the quantiles of q and so has no tail to miss.
  const distances = pairs.map(([own, other]) => {
    const totals = overMarks(own);
    const shortfalls = own.map((density, cell) => {
      const point = Math.floor(cell / width);
      const mark = cell % width;
      return Math.max(0, density - other[point * width + marks[mark]]) / (totals[point] || 1);
    });
    return (2 * sum(shortfalls)) / LEVELS.length;
  });
  return {
    spearman: mean(pairs.map(([own, other]) => spearman(overMarks(own), overMarks(other)) || 0)),
    l1: mean(distances),
    relativeNll: mean(expected.scores.map((score, event) => Math.abs(score - found.scores[event]))),
    logLikelihoodGap: (expected.total - found.total) / expected.scores.length,
  };
}

/** Each event's log-density, the whole log-likelihood, and for some events the joint density at chosen waits. */
function densitiesOf(
  model: Model,
  data: EventLog,
  waitsFor: (number: number, law: NextEventLaw, row: number) => number[],
): { scores: Float64Array; total: number; densities: Map<number, Float64Array> } {
  const scored = scoredEvents(observedPieces(prepareLog(model, data).log));
  if (scored.count === 0) throw new InputError("There are no events to compare the densities at.");
  const stride = Math.ceil(scored.count / MOST_HISTORIES);
  const scores = new Float64Array(scored.count);
  const densities = new Map<number, Float64Array>();
  let quiet = 0;
  for (const block of scoreBlocks(model, scored)) {
    const { law, at } = block;
    quiet += sum(block.quiet.map(({ compensator }) => compensator));
    block.numbers.forEach((number, event) => {
      scores[number] = block.logTotalIntensities[event] + block.markLogLikelihoods[event] - block.compensators[event];
      if (number % stride > 0) return;
      densities.set(number, jointDensities(model, law, at.rows[event], 0, waitsFor(number, law, at.rows[event])));
    });
  }
  return { scores, total: sum(scores) - quiet, densities };
}
