import {
  type AppendBatch,
  activityDetail,
  appendOptionsOf,
  type Claim,
  HeldDataset,
  inAppendBatch,
  summaryOf,
} from "@aftershock/store";
import type { Refusal } from "../compute/refusal";
import type { Workspace } from "../compute/workspace";
import { expectedError } from "../graphql/errors";
import {
  type AppendRequest,
  appendOrAsk,
  bringsIds,
  describeAppend,
  logOfArrival,
  type Outcome,
  optionsOf,
} from "./append-task";
import { loadGrowing, newestVersion } from "./growing-dataset";

export interface FedRequest extends AppendRequest {
  claim?: Claim;
}

/** Undefined for a request that was left alone, since it needs all of the dataset's events or repeats a key. */
type Result = Outcome | Refusal | undefined;

/**
 * Stores small appends to one dataset, each as a version of its own, in one transaction. Each is merged with an excerpt
 * of the dataset, which this process holds in memory. Undefined, with nothing done, if other work has the dataset locked.
 */
export async function feedTask(
  { datasetId, requests }: { datasetId: string; requests: FedRequest[] },
  workspace: Workspace,
): Promise<Result[] | undefined> {
  // It is handed back only if it still agrees with the database.
  let held = workspace.takeHeld(datasetId);
  let isTouched = false;
  const claims = requests.flatMap(({ claim }) => claim ?? []);
  const results = await inAppendBatch(workspace.store, datasetId, claims, async (batch) => {
    isTouched = true;
    const current = await upToDate(held, batch, workspace);
    held = current;
    const nameOf = ({ userId, key }: Pick<Claim, "userId" | "key">): string => `${userId} ${key}`;
    const used = new Set(batch.dataset.usedKeys.map(nameOf));
    return requests.map((request): Result => {
      const { claim } = request;
      if (claim && used.has(nameOf(claim))) return undefined;
      if (claim) used.add(nameOf(claim));
      const result = appendOrRefuse(current, batch, request);
      if (claim && result && "version" in result) batch.addOutcome(claim, result);
      return result;
    });
  });
  if (held && (results || !isTouched)) workspace.hold(held);
  return results;
}

async function upToDate(held: HeldDataset | undefined, batch: AppendBatch, workspace: Workspace): Promise<HeldDataset> {
  if (held?.version.number === batch.dataset.latestVersion) return held;
  const newest = await newestVersion(workspace, batch.dataset.id);
  if (held && (await held.catchUp(batch.connection, newest))) return held;
  return new HeldDataset(newest, await loadGrowing(workspace, newest));
}

function appendOrRefuse(held: HeldDataset, batch: AppendBatch, request: FedRequest): Result {
  try {
    return append(held, batch, request);
  } catch (error) {
    const expected = expectedError(error);
    if (!expected) throw error;
    return { code: expected.code, message: expected.message, field: expected.field };
  }
}

function append(held: HeldDataset, batch: AppendBatch, request: FedRequest): Outcome | undefined {
  const { arrival, createdById } = request;
  const newest = held.version;
  const mayLearnIds = appendOptionsOf(newest) === undefined && bringsIds(arrival);
  if (!held.isRegular || mayLearnIds || summaryOf(newest).partition) return undefined;
  const incoming = logOfArrival(arrival, held.excerpt());
  if (incoming?.sequences.some(({ id }) => !held.takes(id))) return undefined;

  const excerpt = held.excerpt(incoming?.sequences);
  const changed = incoming && appendOrAsk(excerpt, incoming, optionsOf(request));
  const { counts, ...described } = describeAppend(changed ?? {}, "events" in arrival ? 0 : arrival.repeats);
  const outcome = { ...counts, warnings: changed?.warnings ?? [] };
  if (!changed || changed.log === excerpt.log) return { version: newest, ...outcome };
  const growth = held.grow(excerpt.log, changed.log);
  if (!growth) return undefined;

  const version = batch.addVersion(newest, growth, { ...outcome, ...described, createdById });
  held.version = version;
  const detail = activityDetail(version);
  if (detail !== undefined) batch.addActivity({ action: "dataset.appended", actorId: createdById, detail });
  return { version, ...outcome };
}
