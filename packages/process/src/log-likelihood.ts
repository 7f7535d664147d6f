import type { EventLog } from "@aftershock/events";
import { argMax, logSumExp, sum } from "@aftershock/numerics";
import { compensatorOf } from "./laws/compensator";
import type { LawBlock, Model, NextEventLaw, Waits } from "./point-process";
import { type ScoredEvents, scoredEvents } from "./scored-events";

/** The log of the least positive float64: the score of an event that a model holds to be impossible. */
export const IMPOSSIBLE = -745;
/** Where an exploding compensator is cut, so that sums of scores stay finite. */
const LARGEST_COMPENSATOR = 1e30;

/** The terms of the log-likelihood that one block of histories gives. Arrays are [events] unless stated. */
export interface ScoredBlock {
  law: NextEventLaw;
  /** The history and the true wait of each event. */
  at: Waits;
  marks: Int32Array;
  /** Each event's number among the scored events. */
  numbers: Int32Array;
  /** The true positions, where the law has a density for them: [dimensions][events], NaN where missing. */
  positions?: Float64Array[];
  /** The compensator over the scored part of each wait, which is the time-rescaled gap. */
  compensators: Float64Array;
  logTotalIntensities: Float64Array;
  markLogLikelihoods: Float64Array;
  /** Zero where the position is missing. */
  spaceLogLikelihoods?: Float64Array;
  /** The likeliest mark at the true time, and its probability. */
  likeliest: Int32Array;
  confidences: Float64Array;
  /** The quiet times that end windows. `next` is the number that the next scored event has. */
  quiet: { sequence: number; next: number; compensator: number }[];
}

/** Scores each event of a log that is aligned with the model. A block is valid until the iterator moves on. */
export function* scoreBlocks(model: Model, scored: ScoredEvents): Generator<ScoredBlock> {
  const from = scored.spans.map((span) => span.first);
  for (const block of model.process.read(scored.sequences, from)) yield scoreBlock(model, scored, block);
}

/** The log-likelihood in nats per scored event, positions included where the model has a density for them. */
export function logLikelihood(model: Model, log: EventLog): number {
  const scored = scoredEvents(log);
  let total = 0;
  for (const block of scoreBlocks(model, scored)) {
    total += sum(block.logTotalIntensities) - sum(block.compensators) + sum(block.markLogLikelihoods);
    total += sum(block.spaceLogLikelihoods ?? []) - sum(block.quiet.map(({ compensator }) => compensator));
  }
  return total / Math.max(scored.count, 1);
}

function scoreBlock(
  model: Model,
  { sequences, spans, offsets }: ScoredEvents,
  { sequence, seen, law }: LawBlock,
): ScoredBlock {
  const lengthOf = (row: number): number => sequences[sequence[row]].times.length;
  const numberOf = (row: number): number => offsets[sequence[row]] + seen[row] - spans[sequence[row]].first;
  const origins = Float64Array.from(seen, (count, row) =>
    count > 0 ? sequences[sequence[row]].times[count - 1] : spans[sequence[row]].start,
  );
  const waitsTo = (rows: Int32Array, time: (row: number) => number): Waits => ({
    rows,
    waits: Float64Array.from(rows, (row) => Math.max(0, time(row) - origins[row])),
  });
  const integrate = (at: Waits): Float64Array => (at.rows.length > 0 ? compensatorOf(law, at, model) : at.waits);

  const rows = Int32Array.from(seen.keys());
  const at = waitsTo(
    rows.filter((row) => seen[row] < lengthOf(row)),
    (row) => sequences[sequence[row]].times[seen[row]],
  );
  const ending = waitsTo(
    rows.filter((row) => seen[row] === lengthOf(row) && spans[sequence[row]].end > origins[row]),
    (row) => spans[sequence[row]].end,
  );
  // In a later part of a stream, the time between the last event of the history and the part's start is not scored.
  const opening = waitsTo(
    rows.filter((row) => spans[sequence[row]].start > origins[row]),
    (row) => spans[sequence[row]].start,
  );
  const unscored = new Float64Array(rows.length);
  integrate(opening).forEach((value, query) => {
    unscored[opening.rows[query]] = Math.min(value, LARGEST_COMPENSATOR);
  });
  const scoredPart = (queries: Waits): Float64Array =>
    integrate(queries).map((value, query) => {
      if (Number.isNaN(value)) throw new Error("The model's compensator is not a number.");
      return Math.min(value - unscored[queries.rows[query]], LARGEST_COMPENSATOR);
    });

  const marks = at.rows.map((row) => sequences[sequence[row]].marks[seen[row]]);
  const dimensions = law.space && at.rows.length > 0 ? sequences[sequence[0]].positions : undefined;
  const positions = dimensions?.map((_, axis) =>
    Float64Array.from(at.rows, (row) => sequences[sequence[row]].positions?.[axis][seen[row]] ?? Number.NaN),
  );
  return {
    law,
    at,
    marks,
    positions,
    numbers: at.rows.map(numberOf),
    compensators: scoredPart(at),
    ...scoreIntensities(law, at, marks, model),
    spaceLogLikelihoods: positions && scorePositions(law, at, marks, positions),
    quiet: Array.from(scoredPart(ending), (compensator, query) => ({
      sequence: sequence[ending.rows[query]],
      next: numberOf(ending.rows[query]),
      compensator,
    })),
  };
}

type IntensityScores = Pick<ScoredBlock, "logTotalIntensities" | "markLogLikelihoods" | "likeliest" | "confidences">;

function scoreIntensities(law: NextEventLaw, at: Waits, marks: Int32Array, model: Model): IntensityScores {
  const width = model.marks.length;
  const scores: IntensityScores = {
    logTotalIntensities: new Float64Array(marks.length),
    markLogLikelihoods: new Float64Array(marks.length),
    likeliest: new Int32Array(marks.length),
    confidences: new Float64Array(marks.length),
  };
  const rates = marks.length > 0 ? law.intensity(at) : new Float64Array(0);
  const unsure = Int32Array.from(marks.keys()).filter(
    (event) => !(rates[event * width + marks[event]] * model.meanGap > 1e-30),
  );
  const exact = logIntensities(law, at, unsure, width);
  for (let event = 0, next = 0; event < marks.length; event++) {
    let logTotal: number, logOwn: number, logBest: number;
    if (exact && unsure[next] === event) {
      const logs = exact.subarray(next * width, ++next * width);
      scores.likeliest[event] = argMax(logs);
      [logTotal, logOwn, logBest] = [logSumExp(logs), logs[marks[event]], logs[scores.likeliest[event]]];
    } else {
      const start = event * width;
      scores.likeliest[event] = argMax(rates, start, start + width);
      logTotal = Math.log(sum(rates, start, start + width));
      logOwn = Math.log(rates[start + marks[event]]);
      logBest = Math.log(rates[start + scores.likeliest[event]]);
    }
    if (Number.isNaN(logTotal)) throw new Error("The model's intensity is not a number.");
    const isUsable = Number.isFinite(logTotal);
    scores.logTotalIntensities[event] = isUsable ? logTotal : IMPOSSIBLE;
    scores.markLogLikelihoods[event] = isUsable ? Math.max(logOwn - logTotal, IMPOSSIBLE) : -Math.log(width);
    scores.confidences[event] = isUsable ? Math.exp(logBest - logTotal) : 1 / width;
  }
  return scores;
}

/** log λ of every mark at the queries whose intensity may have underflowed: [queries, marks]. */
function logIntensities(law: NextEventLaw, at: Waits, queries: Int32Array, width: number): Float64Array | undefined {
  if (queries.length === 0) return undefined;
  const marks = Int32Array.from({ length: queries.length * width }, (_, cell) => cell % width);
  const queryOf = (cell: number): number => queries[Math.floor(cell / width)];
  const rows = marks.map((_, cell) => at.rows[queryOf(cell)]);
  return law.logIntensity?.({ rows, waits: Float64Array.from(marks, (_, cell) => at.waits[queryOf(cell)]) }, marks);
}

function scorePositions(law: NextEventLaw, at: Waits, marks: Int32Array, positions: Float64Array[]): Float64Array {
  const known = Int32Array.from(marks.keys()).filter((event) => positions.every((axis) => !Number.isNaN(axis[event])));
  const pick = (column: Float64Array): Float64Array => Float64Array.from(known, (event) => column[event]);
  const scores = new Float64Array(marks.length);
  if (known.length === 0) return scores;
  const queries = { rows: known.map((event) => at.rows[event]), waits: pick(at.waits) };
  const knownMarks = known.map((event) => marks[event]);
  law.space?.logDensity(queries, knownMarks, positions.map(pick)).forEach((value, query) => {
    if (Number.isNaN(value)) throw new Error("The model's density of positions is not a number.");
    scores[known[query]] = Math.max(value, IMPOSSIBLE);
  });
  return scores;
}
