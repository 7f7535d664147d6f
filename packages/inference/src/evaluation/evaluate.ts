import { checkNumber, checkWaitCut, InputError, type JobControl, pacer } from "@aftershock/base";
import { type EventLog, observedPieces } from "@aftershock/events";
import type { Model } from "@aftershock/process";
import {
  ENDS_PREFIX,
  fingerprint,
  markShares,
  prepareLog,
  SPACE_SUFFIX,
  scoreBlocks,
  scoredEvents,
} from "@aftershock/process";
import { observeCases } from "../cases/observation";
import { EventRecorder, identifyEvents } from "../event-scores/event-scores";
import { addUp, bootstrap } from "./bootstrap";
import { checkRescaledGaps } from "./calibration";
import { requireLikelihood, withoutLikelihoods } from "./no-likelihood";
import type { BlockScores, Evaluation, Metrics } from "./results";
import { Scoreboard } from "./scoreboard";
import { seenEventsWarning } from "./seen-events";
import { averages, f1Of, MARK_SLOT, maeOf, markAverages, markSlots, SHARED_SLOTS, SLOT } from "./tally";

export interface EvaluateRequest {
  /** Marks with a smaller share of the training events count as rare; 0.05 by default. */
  rareThreshold?: number;
  /** Expected waits average the quantiles below this level only. The IFNMTPP paper uses 0.9; the default is 1. */
  waitCut?: number;
  /** Leave out events whose marks the model does not know, instead of refusing the data. */
  skipUnknownMarks?: boolean;
  /** Also give the scores of each event. */
  byEvent?: boolean;
}

const DEFAULT_RARE_THRESHOLD = 0.05;
/** With more marks than this, resampling the per-mark sums would take longer than the evaluation. */
const MOST_RESAMPLED_MARKS = 100;
const NOTABLE_LOST_MASS = 0.01;

export function checkEvaluateRequest({ rareThreshold, waitCut }: EvaluateRequest): void {
  checkNumber("The rare-mark threshold", rareThreshold, "a share from 0 to 1", (share) => share >= 0 && share <= 1);
  checkWaitCut(waitCut);
}

/** Scores a model on a log as it was read. Throws an `InputError` if the two do not match or nothing can be scored. */
export async function evaluate(
  model: Model,
  data: EventLog,
  request: EvaluateRequest = {},
  control: JobControl = {},
): Promise<Evaluation> {
  checkEvaluateRequest(request);
  if (request.byEvent) requireLikelihood(model, "score for each event");
  const { log, warnings } = prepareLog(model, data, request.skipUnknownMarks);
  const seen = model.seenEvents && seenEventsWarning(model.seenEvents, data);
  if (seen) warnings.push(seen);
  const pieces = model.ends ? observeCases(observedPieces(log), model.ends.stages.closing) : observedPieces(log);
  const recorder = request.byEvent ? new EventRecorder(model, scoredEvents(pieces)) : undefined;
  const evaluation = await evaluateAligned(model, pieces, request, control, recorder);
  if (recorder) evaluation.byEvent = { ...identifyEvents(model, data, log), ...recorder.columns };
  if (evaluation.byEvent && evaluation.byEvent.index.length !== evaluation.metrics.events) {
    throw new Error("The scores of each event do not match the scored events.");
  }
  return { ...evaluation, warnings: [...warnings, ...evaluation.warnings] };
}

/** As `evaluate`, for a log that already has the model's marks and clock, and no ties. */
export async function evaluateAligned(
  model: Model,
  log: EventLog,
  { rareThreshold = DEFAULT_RARE_THRESHOLD, waitCut = 1 }: EvaluateRequest = {},
  { signal, onProgress }: JobControl = {},
  recorder?: EventRecorder,
): Promise<Evaluation> {
  const scored = scoredEvents(log);
  if (scored.count === 0) {
    throw new InputError(
      "There are no events to score. Without an observation window the first event of each sequence is history " +
        "only, so give longer sequences or the start of the window.",
    );
  }
  const board = new Scoreboard(model, scored, waitCut, recorder);
  const pace = pacer(signal);
  let done = 0;
  for (const block of scoreBlocks(model, scored)) {
    board.add(block);
    done += block.marks.length;
    onProgress?.(done, scored.count);
    await pace();
  }

  const shares = model.markShares ?? markShares(log);
  const rare = shares.map((share) => share < rareThreshold);
  const total = addUp(board.tallies);
  const { qq, timeCalibration, ...timeFit } = checkRescaledGaps(board.rescaledGaps);
  const { markCalibration, ece } = board.calibration.result();
  const metrics: Metrics = {
    events: scored.count,
    timeUnit: log.clock.kind === "date" ? log.clock.unit : null,
    ...averages(total, board.hasSpace),
    ...markAverages(total, rare),
    ece,
    ...timeFit,
    intervals: intervalsOf(board, rare),
    fingerprint:
      (model.ends ? ENDS_PREFIX : "") + fingerprint(scored, model.marks) + (board.hasSpace ? SPACE_SUFFIX : ""),
  };
  const marks = model.marks.map((mark, index) => ({
    mark,
    share: shares[index],
    rare: rare[index],
    events: total[markSlots(index) + MARK_SLOT.seen],
    expectedEvents: board.expectedEvents[index],
    f1: f1Of(total, index),
    mae: maeOf(total, index),
  }));
  const evaluation = {
    metrics,
    diagnostics: { qq, timeCalibration, markCalibration, marks, rareThreshold },
    scores: blockScores(board, metrics.fingerprint),
    warnings: warningsOf(board, metrics, model),
  };
  return model.hasLikelihood === false ? withoutLikelihoods(evaluation) : evaluation;
}

function intervalsOf({ tallies, hasSpace }: Scoreboard, rare: boolean[]): Metrics["intervals"] {
  if (rare.length <= MOST_RESAMPLED_MARKS) {
    return bootstrap(tallies, (total) => ({ ...averages(total, hasSpace), ...markAverages(total, rare) }));
  }
  return bootstrap(
    tallies.map((tally) => tally.subarray(0, SHARED_SLOTS)),
    (total) => averages(total, hasSpace),
  );
}

function blockScores({ tallies, hasSpace }: Scoreboard, fingerprint: string): BlockScores {
  return {
    fingerprint,
    events: tallies.map((tally) => tally[SLOT.events]),
    logLikelihood: tallies.map((tally) => tally[SLOT.time] + tally[SLOT.mark]),
    ...(hasSpace && { spaceLogLikelihood: tallies.map((tally) => tally[SLOT.space]) }),
  };
}

function warningsOf({ impossibleEvents }: Scoreboard, { lostMass }: Metrics, { ends }: Model): string[] {
  const warnings: string[] = [];
  if (impossibleEvents > 0) {
    warnings.push(`The model gives ${impossibleEvents} of the events no chance at all; each was scored as -745 nats.`);
  }
  if (!ends && lostMass > NOTABLE_LOST_MASS) {
    warnings.push(
      `On average the model gives a probability of ${lostMass.toFixed(3)} to no further event ever coming. ` +
        "Its expected waits and mark probabilities suppose that one does.",
    );
  }
  return warnings;
}
