import type { Claim } from "@aftershock/store";
import type { Context } from "../graphql/context";
import { runOnce } from "../graphql/idempotency";
import type { AppendRequest, Outcome } from "./append-task";
import { loadDatasetRow } from "./dataset";
import { DatasetVersionType, loadVersion } from "./dataset-version";

/** The payload of the mutations that append within the request. */
export const APPENDED = {
  version: { type: DatasetVersionType, description: "The new version, or the newest one if nothing changed." },
  addedEvents: { type: "Int", description: "The events that were stored." },
  skippedEvents: { type: "Int", description: "Those that were there already." },
  revisedEvents: { type: "Int", description: "Those that replaced an event with the same id." },
  warnings: { type: ["String"] as ["String"], description: "What to know of them." },
} as const;

/** Returns once the events are committed. They go with the dataset's other small appends if they can, or else alone. */
export async function appendArrival(
  context: Context,
  datasetId: string,
  given: Omit<AppendRequest, "createdById">,
  claim: Claim | undefined,
): Promise<Outcome> {
  const request = { ...given, createdById: context.principal.userId };
  const outcome = await context.services.appends.add(datasetId, { ...request, claim });
  if (outcome) return outcome;
  if (!claim) return context.compute("appendEvents", { ...request, datasetId });
  const { projectId } = await loadDatasetRow(context, datasetId);
  const run = (id: string) => context.compute("appendEvents", { ...request, datasetId, record: { id, projectId } });
  return runOnce(context, claim, run, replayAppend);
}

async function replayAppend(id: string, context: Context): Promise<Outcome | null> {
  const earlier = await context.db.import.findUnique({ where: { id } });
  if (!earlier?.datasetVersionId) return null;
  return {
    version: await loadVersion(context, earlier.datasetVersionId),
    addedEvents: earlier.addedEvents ?? 0,
    skippedEvents: earlier.skippedEvents ?? 0,
    revisedEvents: earlier.revisedEvents ?? 0,
    warnings: earlier.warnings,
  };
}
