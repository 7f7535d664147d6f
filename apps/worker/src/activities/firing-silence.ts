import { describeTime, formatDuration, UNIT_MILLISECONDS } from "@aftershock/events";
import { longestUsualGap } from "@aftershock/inference/live-record";
import {
  type Database,
  type DatasetVersion,
  loadDataset,
  notify,
  recordActivity,
  type Store,
  summaryOf,
} from "@aftershock/store";
import type { OpenFiring } from "./firing-stage";

/** A silence is unusual once it is this many times the longest usual one, between events and between appends. */
const TIMES_USUAL = 2;
const RECENT_APPENDS = 50;
/** Plain numbers say nothing of the wall clock, so there it also takes this many firings in a row with nothing new. */
const QUIET_FIRINGS = 3;
/** A silence that is shorter than this is not worth loading the events for. */
const LEAST_SILENCE_MS = 5000;

export interface Silence {
  since: Date;
  message: string;
}

/** Undefined unless the dataset has been quiet for unusually long. */
export async function findSilence(
  store: Store,
  db: Database,
  firing: OpenFiring,
  version: DatasetVersion,
): Promise<Silence | undefined> {
  const appends = await db.datasetVersion.findMany({
    where: { datasetId: version.datasetId, addedEvents: { gt: 0 } },
    orderBy: { number: "desc" },
    take: RECENT_APPENDS,
    select: { createdAt: true },
  });
  const arrivals = appends.map(({ createdAt }) => createdAt.getTime());
  const longestPause = Math.max(0, ...arrivals.slice(1).map((time, index) => arrivals[index] - time));
  const now = firing.createdAt.getTime();
  const isLong = (since: number, usual: number): boolean =>
    now - since > Math.max(LEAST_SILENCE_MS, TIMES_USUAL * usual);
  const { clock, end } = summaryOf(version);
  if (clock.kind === "number") {
    const since = new Date(arrivals[0] ?? version.createdAt);
    const quiet = await db.firing.count({ where: { scheduleId: firing.scheduleId, createdAt: { gt: since } } });
    if (quiet <= QUIET_FIRINGS || !isLong(since.getTime(), longestPause)) return undefined;
    const time = since.toISOString().slice(0, 16).replace("T", " ");
    return { since, message: `No event has been appended since ${time} UTC. The feed may have stopped.` };
  }

  const unit = UNIT_MILLISECONDS[clock.unit];
  if (end === null || !isLong(end * unit, longestPause)) return undefined;
  const { log } = await loadDataset(store, version.id);
  // Counts of nothing, and time that is known to be unobserved, are no silence of the feed.
  const recorded = log.sequences.reduce((latest, { window }) => Math.max(latest, window?.end ?? latest), end);
  const known = Math.max(
    recorded,
    ...(log.unobserved ?? []).filter(({ start }) => start * unit <= now).map((span) => span.end),
  );
  const usual = longestUsualGap(log);
  if (!isLong(known * unit, Math.max(longestPause, usual * unit))) return undefined;
  return {
    since: new Date(end * unit),
    message: `No event has come since ${describeTime(end, clock)}, which is ${formatDuration(now / unit - end, clock)}; the longest usual gap is ${formatDuration(usual, clock)}. The feed may have stopped.`,
  };
}

/** One silence is reported once, however many firings meet it. */
export async function reportSilence(db: Database, { id, schedule }: OpenFiring, silence: Silence): Promise<void> {
  const { since, message } = silence;
  const isKnown = await db.firing.findFirst({ where: { scheduleId: schedule.id, silentSince: since } });
  await db.firing.update({ where: { id }, data: { silentSince: since } });
  if (isKnown) return;
  const { projectId, datasetId } = schedule;
  await recordActivity(db, { projectId, action: "schedule.foundSilence", subject: schedule, detail: message });
  const dataset = await db.dataset.findUniqueOrThrow({ where: { id: datasetId } });
  await notify(db, {
    projectId,
    topic: "FAILURE",
    type: "schedule.foundSilence",
    subjectId: schedule.id,
    title: `No new events: ${dataset.name}`,
    body: message,
    path: `/schedules/${schedule.id}`,
    data: { name: schedule.name, datasetId, since: since.toISOString() },
    key: `silence:${datasetId}:${since.getTime()}`,
  });
}
