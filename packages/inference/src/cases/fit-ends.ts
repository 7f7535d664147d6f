import { counted, listNames, pacer, Random } from "@aftershock/base";
import { type EventLog, type EventSequence, sliceEvents } from "@aftershock/events";
import { mean, standardDeviation, sum } from "@aftershock/numerics";
import { type Ends, type Model, type Stages, scoredEvents } from "@aftershock/process";
import type { EndsSummary } from "../fitting/results";
import type { PreparedSplits } from "../fitting/train";
import { type FutureSource, futuresOfModel, futuresOfStages } from "./futures";
import { observeCases, watchedUntil } from "./observation";
import { Course } from "./stages/course";
import { fitStages } from "./stages/fit-stages";
import { drawSilence } from "./stages/stage-fit";

const FEWEST_ENDED = 10;
/** Remaining times are compared on this many held-out moments, with this many futures of each. */
const TRIAL = { fewest: 30, moments: 150, futures: 40 };
/** The model's futures are used if they are better by this many standard errors. */
const CLEARLY = 2;

export interface CaseSplits {
  /** For training the law of an open case: only the cases that are open keep the silence after their last event. */
  training: PreparedSplits;
  /** For scoring: every case keeps its silence. */
  scoring: PreparedSplits;
  summary: Omit<EndsSummary, "remainingTimeFrom">;
  warnings: string[];
}

/** Learns from the training part how cases end, and prepares the parts for any model to be fitted with those ends. */
export function prepareCases(parts: PreparedSplits, closingMarks?: string[]): CaseSplits {
  const stages = fitStages(parts.train, closingMarks);
  const ends: Ends = { stages, remainingTimeFrom: "stages" };
  const observe = (log?: EventLog): EventLog | undefined => {
    const observed = log && observeCases(log, stages.closing);
    return observed && scoredEvents(observed).count > 0 ? observed : undefined;
  };
  const train = observeCases(parts.train, stages.closing);
  const validation = observe(parts.validation);
  const open = Math.round(sum(chancesOpen(train, stages)));
  const summary = {
    closingMarks: stages.closing.map((mark) => train.marks[mark]),
    endedCases: train.sequences.length - open,
    openCases: open,
  };
  return {
    training: {
      ...parts,
      ends,
      train: keepOpenSilences(train, stages),
      validation: validation && keepOpenSilences(validation, stages),
    },
    scoring: { ...parts, validation, test: observe(parts.test) },
    summary,
    warnings: endsWarnings(train, summary),
  };
}

/** For each case of a log from `observeCases`, the chance that it was open when its observation stopped. */
function chancesOpen({ sequences, clock }: EventLog, stages: Stages): number[] {
  const course = new Course(stages, clock);
  return sequences.map((sequence) => course.chanceOpenAfter(course.stateOf(sequence), silenceOf(sequence)));
}

function silenceOf({ times, window }: EventSequence): number {
  return Math.max(0, (window?.end ?? Infinity) - times[times.length - 1]);
}

/** Deals out which cases are open by systematic sampling, so that their number is as expected. */
function keepOpenSilences(log: EventLog, stages: Stages): EventLog {
  const course = new Course(stages, log.clock);
  const chances = chancesOpen(log, stages);
  const durations = log.sequences.map(({ times }) => times[times.length - 1] - times[0]);
  const cutOffRate = sum(chances) / sum(durations);
  const random = new Random(0);
  let carried = 0.5;
  const sequences = log.sequences.map((sequence, index) => {
    carried += chances[index];
    if (carried < 1) return watchedUntil(sequence, undefined);
    carried -= 1;
    if (sequence.window?.end !== undefined) return sequence;
    const silence = drawSilence(course, course.stateOf(sequence), cutOffRate, random);
    return watchedUntil(sequence, sequence.times[sequence.times.length - 1] + silence);
  });
  return { ...log, sequences };
}

function endsWarnings(
  { sequences }: EventLog,
  { closingMarks, endedCases, openCases }: CaseSplits["summary"],
): string[] {
  const warnings: string[] = [];
  if (endedCases < FEWEST_ENDED) {
    warnings.push(
      `Only ${counted(endedCases, "training sequence")} can be seen to have ended, so chances of ending and remaining ` +
        "times rest on little. If the sequences go on, fit without --ends.",
    );
  }
  if (sequences.some(({ window }) => window?.end === undefined)) {
    warnings.push(
      `${counted(openCases, "training sequence")} did not reach ${listNames(closingMarks)}, and the data do not say how ` +
        "long they were watched. They are taken to be open, and to have been cut off at random times.",
    );
  }
  return warnings;
}

/**
 * Whether the model's own futures foretell the remaining time of held-out cases clearly better than the stages do, by
 * the continuous ranked probability score. Futures are cut where the real case's observation stopped.
 */
export async function chooseRemainingTime(
  model: Model,
  { stages }: Ends,
  heldOut: EventLog | undefined,
  signal?: AbortSignal,
): Promise<Ends["remainingTimeFrom"]> {
  const moments = (heldOut?.sequences ?? []).flatMap((sequence, index) => {
    const first = Math.max(1, sequence.history ?? 0);
    // One moment of each case, so that the scores are independent.
    const seen = first + new Random(index).integer(Math.max(1, sequence.times.length - first));
    return seen < sequence.times.length ? [{ sequence, seen }] : [];
  });
  if (moments.length < TRIAL.fewest) return "stages";
  const ofStages = futuresOfStages(new Course(stages, model.clock));
  const ofModel = futuresOfModel(model);
  const pace = pacer(signal);
  const gains: number[] = [];
  for (const { sequence, seen } of new Random(0).shuffle(moments).slice(0, TRIAL.moments)) {
    const from = sequence.times[seen - 1];
    const history = { events: sliceEvents(sequence, 0, seen), lastEvent: from, from, elapsed: 0 };
    const truth = sequence.times[sequence.times.length - 1] - from;
    const horizon = truth + silenceOf(sequence);
    const lossOf = (source: FutureSource): number => {
      const futures = source(history, TRIAL.futures, new Random(gains.length), horizon);
      return rankedProbabilityScore(Float64Array.from(futures, ({ duration }) => duration).sort(), truth);
    };
    gains.push(lossOf(ofStages) - lossOf(ofModel));
    await pace();
  }
  return mean(gains) > (CLEARLY * standardDeviation(gains)) / Math.sqrt(gains.length) ? "model" : "stages";
}

/** The unbiased estimate from ascending draws: E|X − truth| − ½·E|X − X′|. */
function rankedProbabilityScore(sorted: Float64Array, truth: number): number {
  const count = sorted.length;
  const apart = sorted.reduce((total, value, rank) => total + (2 * rank - count + 1) * value, 0);
  return mean(sorted.map((value) => Math.abs(value - truth))) - apart / (count * (count - 1));
}
