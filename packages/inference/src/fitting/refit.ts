import { type DataSplits, type EventLog, type EventSequence, spreadTies } from "@aftershock/events";
import type { FitContext, ModelDefinition, ModelState } from "@aftershock/process";
import { findModel, markShares } from "@aftershock/process";
import { prepareCases } from "../cases/fit-ends";
import { rememberEvents } from "../evaluation/seen-events";
import { logRecordedUntil } from "../forecasting/observed";
import { type FittedModel, restoreModel } from "./fitted-model";
import { type TrainingHooks, trainingEvents } from "./train";

const STAGE = "refit on all events";

/** The log that some parts were cut from. A later part of a stream holds the earlier ones as its history. */
export function joinSplits({ train, validation, test }: DataSplits): EventLog {
  const sequences: EventSequence[] = [];
  const places = new Map<string, number>();
  for (const sequence of [train, validation, test].flatMap((log) => log?.sequences ?? [])) {
    const place = places.get(sequence.id);
    const earlier = place === undefined ? undefined : sequences[place];
    if (place !== undefined && earlier && sequence.history === earlier.times.length) {
      const window = { start: earlier.window?.start, end: sequence.window?.end };
      sequences[place] = { ...sequence, history: earlier.history, window };
    } else {
      places.set(sequence.id, sequences.push(sequence) - 1);
    }
  }
  return { ...train, sequences };
}

/**
 * Fits a chosen model again to all of the data, with the choices that validation made. It writes no checkpoints, so a
 * fit that is resumed goes on from the last one of the chosen model.
 */
export async function refit(
  chosen: FittedModel,
  all: EventLog,
  { signal, warmStart, onEpoch, onWarning }: TrainingHooks,
  closingMarks?: string[],
): Promise<FittedModel> {
  const { name, objective, seed, productVersion, spec, resolution } = chosen;
  const definition = findModel(name);
  const spread = { train: spreadTies(all, resolution), resolution };
  const cases = chosen.ends && prepareCases(spread, closingMarks).training;
  const ends = chosen.ends && cases?.ends && { ...chosen.ends, stages: cases.ends.stages };
  const context: FitContext<Record<string, unknown>> = {
    spec,
    train: trainingEvents(definition, (cases ?? spread).train),
    ...(ends && { sequencesEnd: true }),
    objective,
    seed,
    // The epochs that followed a warm start would be too few from a random one.
    initial: warmStart && chosen.state,
    signal,
    warn: (message) => onWarning?.(`In the refit: ${message}`),
    onEpoch: (report) => onEpoch?.({ ...report, stage: report.stage ? `${STAGE}: ${report.stage}` : STAGE }),
  };
  const state = await refitState(definition, context, chosen.state);
  signal?.throwIfAborted();
  const learned = { markShares: markShares(all), trainedUntil: logRecordedUntil(all), seenEvents: rememberEvents(all) };
  return restoreModel(
    { name, objective, seed, productVersion, spec, resolution, ...learned, ...(ends && { ends }) },
    state,
  );
}

/** With nothing held out to stop it, a network trains as far as the chosen one had when it was at its best. */
export function refitState(
  definition: ModelDefinition,
  context: FitContext<Record<string, unknown>>,
  chosen: ModelState,
): Promise<ModelState> {
  if (definition.refit) return definition.refit(context, chosen);
  const { options } = context.spec;
  const best = chosen.facts?.bestEpoch;
  if (typeof best !== "number" || typeof options.epochs !== "number") return definition.fit(context);
  // The length of a whole cosine schedule whose learning rates add up to those of the first `best` epochs of the old one.
  const epochs = Math.max(
    1,
    Math.round(best + (options.epochs / Math.PI) * Math.sin((Math.PI * best) / options.epochs)),
  );
  return definition.fit({ ...context, spec: { ...context.spec, options: { ...options, epochs } } });
}
