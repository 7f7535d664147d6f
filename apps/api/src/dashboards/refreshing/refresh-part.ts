import { createHash, randomUUID } from "node:crypto";
import { announceChange, asJson, type ChangeFeed, type Prisma, type Store, storableText } from "@aftershock/store";
import type { Logger } from "pino";
import type { Compute } from "../../compute/compute";
import { ApiError, publicError } from "../../graphql/errors";
import { LIMITS } from "../../limits";
import { type PanelPart, VIEWS_PART } from "./panel-parts";
import type { PanelSources } from "./panel-sources";
import type { Made } from "./panel-tasks";

export interface RefreshMeans {
  store: Store;
  changes: ChangeFeed;
  compute: Compute;
  logger: Logger;
  /** Aborted when the server closes. */
  closing: AbortSignal;
}

/** A refresh under way renews its hold, which lapses if its server dies. */
const HELD_MS = 20_000;
/** After a refresh a part rests for this many times what it cost, and for at least its least pause. */
const REST_RATIO = 4;
const LEAST_PAUSE_MS = { quick: 500, slow: 2000 };
/** A failure is tried again after this long, even if nothing has changed. */
const RETRY_MS = 60_000;

function hashOf(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("base64url").slice(0, 22);
}

export type PartState =
  | { is: "current" }
  | { is: "resting"; until: number }
  /** `done` never rejects. */
  | { is: "refreshing"; done: Promise<void> };

/** Starts to work out a part if it is out of date, has rested, and is not being worked out by any server. */
export async function refreshIfDue(
  means: RefreshMeans,
  { panel, results }: PanelSources,
  part: PanelPart,
): Promise<PartState> {
  const { db } = means.store;
  const now = new Date();
  const stamp = hashOf(part.madeFrom);
  const last = results.find((result) => result.part === part.name);
  const isRetryDue = Boolean(last?.error) && now.getTime() > Number(last?.notBefore) + RETRY_MS;
  const key = { panelId: panel.id, part: part.name };
  if (last?.stamp === stamp && !isRetryDue && !last.behindSince) return { is: "current" };
  if (!last) await db.panelResult.createMany({ data: { ...key, notBefore: now }, skipDuplicates: true });
  if (!last?.behindSince) {
    await db.panelResult.updateMany({ where: { ...key, stamp: last?.stamp ?? null }, data: { behindSince: now } });
    if (part.isSlow) await announceChange(db, panel.dashboardId);
  }
  if (last && last.notBefore > now) return { is: "resting", until: last.notBefore.getTime() };
  const token = randomUUID();
  const claimed = await db.panelResult.updateMany({
    // The panel may have been edited since it was read.
    where: { ...key, notBefore: { lte: now }, stamp: last?.stamp ?? null, panel: settingsOf(panel) },
    data: { token, notBefore: new Date(now.getTime() + HELD_MS) },
  });
  if (claimed.count === 0) return { is: "resting", until: now.getTime() };
  const done = refresh(means, { ...key, token }, part, stamp)
    .then(() => announceChange(db, panel.dashboardId))
    .catch((err) => void (means.closing.aborted || means.logger.warn({ err }, "A panel could not be stored")));
  return { is: "refreshing", done };
}

function settingsOf({ input, show, runId, namedModelId }: PanelSources["panel"]): Prisma.PanelWhereInput {
  return { input: { equals: input ?? {} }, show: { equals: show }, runId, namedModelId };
}

async function refresh(means: RefreshMeans, where: Prisma.PanelResultWhereInput, part: PanelPart, stamp: string) {
  const { db } = means.store;
  const began = Date.now();
  const hold = () => db.panelResult.updateMany({ where, data: { notBefore: new Date(Date.now() + HELD_MS) } });
  const holding = setInterval(() => hold().catch(() => {}), HELD_MS / 3);
  const { seconds, ...outcome } = await part
    .make()
    .then(storedForm)
    .catch((error) => ({ seconds: undefined, error: means.closing.aborted ? null : reasonOf(error, means) }))
    .finally(() => clearInterval(holding));
  const cost = seconds === undefined ? Date.now() - began : 1000 * seconds;
  // A quick part's time is mostly spent waiting its turn, which is no reason to rest.
  const rest = part.isSlow || seconds !== undefined ? REST_RATIO * cost : 0;
  const notBefore = new Date(Date.now() + Math.max(rest, LEAST_PAUSE_MS[part.isSlow ? "slow" : "quick"]));
  const data = means.closing.aborted ? { notBefore: new Date() } : { ...outcome, stamp, behindSince: null, notBefore };
  await db.$transaction(async (within) => {
    await within.panelResult.updateMany({ where, data: { ...data, token: null } });
    if (part.name === VIEWS_PART) return;
    // The views are drawn from the other parts.
    const views = { panelId: where.panelId, part: VIEWS_PART, behindSince: null };
    await within.panelResult.updateMany({ where: views, data: { behindSince: new Date() } });
  });
}

function storedForm({ value, longestPauseSeconds, seconds }: Made) {
  if (JSON.stringify(value).length > LIMITS.panelBytes) {
    throw new ApiError("LIMIT_EXCEEDED", "The result is too large for a panel. Ask for less, or show fewer views.");
  }
  const refreshedAt = new Date();
  return { value: asJson(value), valueKey: hashOf(value), longestPauseSeconds, refreshedAt, error: null, seconds };
}

function reasonOf(error: unknown, { logger }: RefreshMeans): string {
  return storableText(publicError(error, logger).message);
}
