import { parseSplit } from "@aftershock/events";
import {
  checkEndsRequest,
  checkEvaluateRequest,
  type EndsRequest,
  type FitRequest,
  resolveFitRequest,
} from "@aftershock/inference";
import { createRun, type Database, type DatasetVersion, type NewRun, summaryOf, TEXT_LIMITS } from "@aftershock/store";
import { loadDatasetRow } from "../datasets/dataset";
import type { Context } from "../graphql/context";
import { type RunRow, WITHOUT_RESULTS } from "./run";

export type RunRequest = FitRequest &
  EndsRequest &
  Pick<
    NewRun,
    "id" | "projectId" | "description" | "tags" | "split" | "refit" | "holdout" | "device" | "initialRunId"
  > & {
    name?: string;
    rareThreshold?: number;
    waitCut?: number;
  };

/** Checks a request against the registry and the data, stores the run and tells the engine. Rights are the caller's to check. */
export async function acceptRun(
  context: Context,
  version: DatasetVersion,
  request: RunRequest,
  alongside?: (db: Database, run: RunRow) => Promise<void>,
): Promise<RunRow> {
  const fit = resolveFitRequest(request, summaryOf(version));
  checkEvaluateRequest(request);
  const ends = acceptEnds(request, version);
  if (typeof request.split === "string") parseSplit(request.split);
  const dataset = await loadDatasetRow(context, version.datasetId);
  const name = request.name ?? [...`${fit.model} on ${dataset.name}`].slice(0, TEXT_LIMITS.name / 2).join("");
  const origin = { datasetId: dataset.id, datasetVersionId: version.id, createdById: context.principal.userId };
  const run = await context.write(async (db, record) => {
    const created = await createRun(db, { ...request, ...fit, ...ends, ...origin, name });
    await record("run.started", created);
    await alongside?.(db, created);
    return created;
  });
  context.services.engine.start({ kind: "run", id: run.id });
  return run;
}

/** What a run's row says of ends. Closing marks imply them. */
export function acceptEnds(request: EndsRequest, version: DatasetVersion): { ends: boolean; closingMarks: string[] } {
  checkEndsRequest(request, summaryOf(version));
  const closingMarks = [...new Set(request.closingMarks)].sort();
  return { ends: request.ends === true || closingMarks.length > 0, closingMarks };
}

/** For the `replay` of the mutations that start a run. */
export async function replayRun(id: string, { db }: Context): Promise<{ run: RunRow } | null> {
  const run = await db.run.findUnique({ where: { id }, ...WITHOUT_RESULTS });
  return run && { run };
}
