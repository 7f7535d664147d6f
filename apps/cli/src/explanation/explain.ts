import { createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { InputError, type JobControl } from "@aftershock/base";
import { type Clock, countEvents, type EventLog } from "@aftershock/events";
import {
  datedExplanation,
  declusteredCatalogue,
  type ExplainRequest,
  explain,
  type FittedModel,
  influenceByMark,
} from "@aftershock/inference";
import type { DataFlags } from "../data/data-flags";
import { loadDataFor, openModel, parseMoment } from "../models/inputs";
import { formatCell, inert, type OutputFlags, printResult, warn } from "../output";
import { startProgress } from "../progress";
import { describeExplanation, describeMarks } from "./report";

interface ExplainFlags extends DataFlags, OutputFlags {
  sequenceId?: string;
  from?: string;
  until?: string;
  limit?: number;
  event?: number;
  without?: number[];
  withoutMark?: string[];
  withoutFrom?: string;
  withoutUntil?: string;
  coupling?: number[] | true;
  points?: number;
  byMark?: boolean;
  decluster?: string;
  backgroundOnly?: boolean;
}

export async function run(modelPath: string, dataPath: string, flags: ExplainFlags): Promise<void> {
  checkFlags(flags);
  const model = await openModel(modelPath);
  const { log } = await loadDataFor(model, dataPath, flags);
  if (flags.decluster !== undefined) return decluster(model, log, flags.decluster, flags);
  if (flags.byMark) {
    const result = await withProgress((control) => influenceByMark(model, log, { limit: flags.limit }, control));
    for (const warning of result.warnings) warn(warning);
    return printResult(flags, result, describeMarks);
  }
  const explanation = await withProgress((control) => explain(model, log, requestOf(flags, log.clock), control));
  if (flags.sequenceId === undefined && log.sequences.length > 1) {
    explanation.warnings.push(
      `This is sequence "${explanation.sequence}" of ${log.sequences.length}. Pick another with --sequence-id, or ` +
        "cover them all with --by-mark.",
    );
  }
  for (const warning of explanation.warnings) warn(warning);
  printResult(flags, { model: model.name, ...datedExplanation(explanation) }, () => describeExplanation(explanation));
}

function checkFlags(flags: ExplainFlags): void {
  const { byMark, decluster, sequenceId, from, until, event, coupling, points } = flags;
  const group = [flags.without, flags.withoutMark, flags.withoutFrom, flags.withoutUntil];
  const isOfOneSequence = [sequenceId, from, until, event, coupling, points, ...group].some(
    (flag) => flag !== undefined,
  );
  if ([byMark, decluster !== undefined, isOfOneSequence].filter(Boolean).length > 1) {
    throw new InputError(
      "--by-mark and --decluster each cover all the data. Give one alone, without flags for a sequence.",
    );
  }
  if (flags.backgroundOnly && decluster === undefined)
    throw new InputError("--background-only needs --decluster FILE.");
}

function requestOf(flags: ExplainFlags, clock: Clock): ExplainRequest {
  const timeOf = (text: string | undefined, flag: string): number | undefined =>
    text === undefined ? undefined : parseMoment(text, clock, flag);
  const group = {
    events: flags.without,
    marks: flags.withoutMark,
    from: timeOf(flags.withoutFrom, "--without-from"),
    to: timeOf(flags.withoutUntil, "--without-until"),
  };
  return {
    sequence: flags.sequenceId,
    from: timeOf(flags.from, "--from"),
    to: timeOf(flags.until, "--until"),
    limit: flags.limit,
    points: flags.points,
    group: Object.values(group).some((condition) => condition !== undefined) ? group : undefined,
    attribute: flags.event,
    coupling: flags.coupling,
  };
}

async function decluster(model: FittedModel, log: EventLog, out: string, flags: ExplainFlags): Promise<void> {
  await withProgress(async (control) =>
    pipeline(declusteredCatalogue(model, log, flags, control), createWriteStream(out)),
  );
  const events = countEvents(log);
  printResult(flags, { events, out }, () => `Declustered ${formatCell(events)} events into ${inert(out)}.`);
}

function withProgress<Result>(work: (control: JobControl) => Promise<Result>): Promise<Result> {
  const progress = startProgress("Explaining");
  return work({ onProgress: progress.update }).finally(progress.stop);
}
