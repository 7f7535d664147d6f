import { parseSplit } from "@aftershock/events";
import { checkEvaluateRequest, type FitRequest, resolveFitRequest } from "@aftershock/inference";
import { createRun, type Database, type DatasetVersion, type NewRun, summaryOf, TEXT_LIMITS } from "@aftershock/store";
import { loadDatasetRow } from "../datasets/dataset";
import type { Context } from "../graphql/context";
import { type RunRow, WITHOUT_RESULTS } from "./run";

export type RunRequest = FitRequest &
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
  if (typeof request.split === "string") parseSplit(request.split);
  const dataset = await loadDatasetRow(context, version.datasetId);
  const name = request.name ?? [...`${fit.model} on ${dataset.name}`].slice(0, TEXT_LIMITS.name / 2).join("");
  const origin = { datasetId: dataset.id, datasetVersionId: version.id, createdById: context.principal.userId };
  const run = await context.write(async (db, record) => {
    const created = await createRun(db, { ...request, ...fit, ...origin, name });
    await record("run.started", created);
    await alongside?.(db, created);
    return created;
  });
  context.services.engine.start({ kind: "run", id: run.id });
  return run;
}

/** For the `replay` of the mutations that start a run. */
export async function replayRun(id: string, { db }: Context): Promise<{ run: RunRow } | null> {
  const run = await db.run.findUnique({ where: { id }, ...WITHOUT_RESULTS });
  return run && { run };
}
