import { isDeepStrictEqual } from "node:util";
import { PRODUCT_VERSION } from "@aftershock/base/installation";
import type { Resolution } from "@aftershock/events";
import {
  countsAlike,
  type DataSplits,
  detectResolution,
  type EventLog,
  observedPieces,
  shareCovariates,
  spreadTies,
} from "@aftershock/events";
import type { Ends, EpochReport, ModelDefinition, ModelSpec } from "@aftershock/process";
import { findModel, markShares, scoredEvents } from "@aftershock/process";
import { logRecordedUntil } from "../forecasting/observed";
import { fitIdentity, readCheckpoint, writeCheckpoint } from "./checkpoint";
import type { ResolvedFitRequest } from "./fit-request";
import { type FittedModel, restoreModel } from "./fitted-model";
import { haveSameInputs, inputsOf, learnInputs } from "./inputs";
import { measureScaling } from "./scaling";

export interface TrainingHooks {
  /** An aborted fit rejects with the signal's reason. */
  signal?: AbortSignal;
  /** A checkpoint of this same fit. Going on from it ends as an undisturbed fit does. */
  resume?: Uint8Array;
  /** An earlier fit of the same model to start from. If it does not suit, the fit warns and starts afresh. */
  warmStart?: FittedModel;
  /** Awaited after each epoch. `checkpoint` makes the bytes for `resume`, and costs nothing if left uncalled. */
  onEpoch?(report: EpochReport, checkpoint?: () => Uint8Array): void | Promise<void>;
  /** `topic` marks the warning about tied times, which reading the data gives too. */
  onWarning?(message: string, topic?: "ties"): void;
}

/** The parts as models see them: ties are spread, and held-out parts lose their unobserved spans, or go if they have nothing to score. */
export interface PreparedSplits extends DataSplits {
  resolution: Resolution;
  /** The end of the training part as it was recorded. */
  trainedUntil?: number;
  /** Set by `prepareCases`, for a fit with ends. */
  ends?: Ends;
}

/** The spreading depends on the training data alone, never on a run's seed, so all models are scored on the same events. */
export function prepareSplits({ train, validation, test }: DataSplits): PreparedSplits {
  const resolution = detectResolution(train);
  const heldOut = (log?: EventLog): EventLog | undefined => {
    const observed = log && observedPieces(shareCovariates(spreadTies(log, resolution)));
    return observed && scoredEvents(observed).count > 0 ? observed : undefined;
  };
  return {
    resolution,
    trainedUntil: logRecordedUntil(train),
    train: spreadTies(train, resolution),
    validation: heldOut(validation),
    test: heldOut(test),
  };
}

/** Networks are trained on whole waits, so for them a piece after an unobserved span starts with no history. */
export function trainingEvents({ neural, readsUnobserved }: ModelDefinition, log: EventLog): EventLog {
  return shareCovariates(readsUnobserved ? log : observedPieces(log, !neural));
}

/** Fits a model, without scoring it. It is never handed the test data. */
export async function train(
  { train: spread, validation, resolution, trainedUntil, ends }: Omit<PreparedSplits, "test">,
  request: ResolvedFitRequest,
  { signal, resume, warmStart, onEpoch, onWarning: warn = () => {} }: TrainingHooks = {},
): Promise<{ model: FittedModel; epochs: number }> {
  signal?.throwIfAborted();
  const { model: name, objective, options, seed } = request;
  const events = trainingEvents(findModel(name), spread);
  const { marks, clock, space } = events;
  const scaling = measureScaling(observedPieces(events));
  const inputs = learnInputs(findModel(name), events, warn);
  const fresh = { options, marks, clock, ...(space && { space }), scaling, ...inputs };
  const unsuited = warmStart && whyUnsuited(warmStart, name, fresh);
  if (unsuited) warn(`The earlier model ${unsuited}, so the fit starts afresh.`);
  const initial = unsuited ? undefined : warmStart;
  const spec = initial ? { ...fresh, scaling: initial.spec.scaling, ...inputsOf(initial.spec) } : fresh;

  let digest: string | undefined;
  const identity = (): string => {
    digest ??= fitIdentity(request, events, inputs);
    return digest;
  };
  const checkpoint = resume && readCheckpoint(identity(), resume, warn);
  let epochs = checkpoint?.epoch ?? 0;
  const state = await findModel(name).fit({
    spec,
    train: events,
    validation,
    ...(ends && { sequencesEnd: true }),
    objective,
    seed,
    initial: initial?.state,
    resume: checkpoint?.state,
    signal,
    warn,
    onEpoch(report, snapshot) {
      epochs = report.epoch;
      return onEpoch?.(report, snapshot && (() => writeCheckpoint(identity(), report.epoch, snapshot())));
    },
  });
  signal?.throwIfAborted();
  // A model that holds out a part of its own says where that began, and one that learns nothing says null.
  const ownEnd = state.facts?.trainedUntil as number | null | undefined;
  const header = {
    name,
    objective,
    seed,
    productVersion: PRODUCT_VERSION,
    spec,
    markShares: markShares(spread),
    resolution,
    ...(ends && { ends }),
    trainedUntil: ownEnd === null ? undefined : (ownEnd ?? trainedUntil),
  };
  return { model: await restoreModel(header, state), epochs };
}

/** Options that say how long or how fast to train, and not what the model is. */
const SCHEDULE_OPTIONS = [
  "epochs",
  "patience",
  "batchSize",
  "learningRate",
  "weightDecay",
  "minSteps",
  "iterations",
  "budget",
];

function whyUnsuited(earlier: FittedModel, name: string, spec: ModelSpec<Record<string, unknown>>): string | undefined {
  if (earlier.name !== name) return `is ${earlier.name} and not ${name}`;
  if (!isDeepStrictEqual(earlier.spec.marks, spec.marks)) return "has other marks";
  if (!countsAlike(earlier.spec.clock, spec.clock)) return "counts time in another unit";
  if (!isDeepStrictEqual(earlier.spec.space, spec.space)) return "has other coordinates";
  if (!haveSameInputs(earlier.spec, spec)) return "reads other covariates or attributes";
  const changed = Object.keys(spec.options).find(
    (option) =>
      !SCHEDULE_OPTIONS.includes(option) && !isDeepStrictEqual(earlier.spec.options[option], spec.options[option]),
  );
  return changed && `has another value of "${changed}"`;
}
