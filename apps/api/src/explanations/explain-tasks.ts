import { randomUUID } from "node:crypto";
import { createWriteStream } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import {
  type Attribution,
  type Coupling,
  declusteredCatalogue,
  type ExplainedCurve,
  type ExplainedEvent,
  type ExplainedRange,
  Explainer,
  type GroupInfluence,
  type GroupRequest,
  type InfluenceByMark,
  influenceByMark,
  mostInfluential,
  type RangeRequest,
} from "@aftershock/inference";
import { eventsWithin, mostEventsAtOnce } from "@aftershock/questions/explain/work-limit";
import type { Workspace } from "../compute/workspace";
import { ApiError } from "../graphql/errors";

export const EXPLAIN_LIMITS = {
  events: 2000,
  /** Events × marks in one range, and in the sample behind a summary by mark that has no closed form. */
  cells: 15_000,
  seconds: 30,
} as const;

interface Subject {
  runId: string;
  versionId: string;
}

export interface RangeInput extends Subject, RangeRequest {
  limit: number;
}

export function rangeTask(input: RangeInput, workspace: Workspace): Promise<ExplainedRange> {
  return withExplainer(input, workspace, ({ range }) => range);
}

export function explainedEventsTask(
  input: RangeInput,
  workspace: Workspace,
): Promise<{ events: ExplainedEvent[]; warnings: string[] }> {
  return withExplainer(input, workspace, (explainer) => explainer.events());
}

export function curveTask(input: RangeInput & { points: number }, workspace: Workspace): Promise<ExplainedCurve> {
  return withExplainer(input, workspace, (explainer) => explainer.curve(input.points));
}

export function groupTask(
  input: RangeInput & { group: GroupRequest; points: number },
  workspace: Workspace,
): Promise<GroupInfluence> {
  return withExplainer(input, workspace, (explainer) => explainer.group(input.group, input.points));
}

export function attributionTask(
  input: RangeInput & { index: number; first: number },
  workspace: Workspace,
): Promise<Attribution> {
  return withExplainer(input, workspace, (explainer) => explainer.attribution(input.index, input.first));
}

export function couplingTask(input: RangeInput & { events?: number[] }, workspace: Workspace): Promise<Coupling> {
  return withExplainer(input, workspace, async (explainer) =>
    explainer.coupling(input.events ?? mostInfluential((await explainer.events()).events)),
  );
}

export async function influenceByMarkTask(
  { runId, versionId }: Subject,
  workspace: Workspace,
): Promise<InfluenceByMark> {
  const model = await workspace.model(runId);
  const log = await workspace.log(versionId);
  const limit = mostEventsAtOnce(model, EXPLAIN_LIMITS.cells);
  return inTime((signal) => influenceByMark(model, log, { limit }, { signal }));
}

/** Returns the path of a temporary file, which the caller deletes. */
export async function declusterTask(
  input: Subject & { backgroundOnly: boolean },
  workspace: Workspace,
): Promise<string> {
  const catalogue = declusteredCatalogue(
    await workspace.model(input.runId),
    await workspace.log(input.versionId),
    input,
  );
  const path = join(workspace.folder, randomUUID());
  await pipeline(catalogue, createWriteStream(path));
  return path;
}

async function withExplainer<Result>(
  { runId, versionId, sequence, from, to, limit }: RangeInput,
  workspace: Workspace,
  ask: (explainer: Explainer) => Result | Promise<Result>,
): Promise<Result> {
  const model = await workspace.model(runId);
  const log = await workspace.log(versionId);
  const range = { sequence, from, to, limit: Math.min(limit, eventsWithin(EXPLAIN_LIMITS.cells, model)) };
  return inTime(async (signal) => ask(new Explainer(model, log, range, { signal })));
}

async function inTime<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const signal = AbortSignal.timeout(EXPLAIN_LIMITS.seconds * 1000);
  return work(signal).catch((error: unknown) => {
    if (error !== signal.reason) throw error;
    const advice = "Ask for fewer events, or download the model and use the explain command.";
    throw new ApiError("LIMIT_EXCEEDED", `The explanation took over ${EXPLAIN_LIMITS.seconds} seconds. ${advice}`);
  });
}
