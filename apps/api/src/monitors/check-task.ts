import {
  addExpected,
  baselineWarnings,
  describeBaseline,
  Feed,
  liveReach,
  periodsOf,
  TOO_FEW_EVENTS,
  Watch,
  type WatchState,
  withShownTimes,
} from "@aftershock/changepoints/monitor";
import { loadDataset, loadEventsSince, type Monitor, type Store } from "@aftershock/store";
import type { Workspace } from "../compute/workspace";
import type { MonitorOutlook } from "./monitor-views";
import { failMonitor, recordCheck } from "./record-check";

/** A monitor as this process last left it, so that a check reads only the events that have come since. */
interface Resident {
  watch: Watch;
  revision: number;
  version: number;
  /** The progress that is stored, as JSON. */
  stored: string;
  /** When the outlook was last stored, and of which version. */
  shown: { at: number; version: number };
  usedAt: number;
}

/** A monitor with much to catch up on gives way to the others after this long. */
const TURN_MS = 700;
/** The outlook is stored this often while events arrive, and while none do. */
const OUTLOOK_MS = { growing: 1000, still: 20_000 };
const FORGET_MS = 120_000;
/** The outlook covers this many stretches, or steps where times are coarse. */
const SHOWN = { stretches: 7, steps: 60 };

const residents = new Map<string, Resident>();

/** Brings a monitor up to the present, and stores what it finds. `isBehind` asks for another check soon. */
export async function checkMonitorTask({ id }: { id: string }, { store }: Workspace): Promise<{ isBehind: boolean }> {
  const earlier = residents.get(id);
  // It is put back only after a check that has been stored.
  residents.delete(id);
  for (const [other, { usedAt }] of residents) if (Date.now() - usedAt > FORGET_MS) residents.delete(other);
  const monitor = await store.db.monitor.findFirst({ where: { id, paused: false }, omit: { outlook: true } });
  if (!monitor) return { isBehind: false };
  const obstacle = await obstacleOf(store, monitor);
  if (obstacle) {
    await failMonitor(store, id, obstacle);
    return { isBehind: false };
  }
  // The clock is read before the events, so that none that had come by then is missed.
  const now = Date.now();
  const resident = await catchUp(store, monitor, earlier);
  const { watch, version, shown } = resident;
  const reach = liveReach(watch.feed, {
    now,
    delay: 1000 * monitor.delaySeconds,
    createdAt: monitor.createdAt.getTime(),
  });
  const deadline = performance.now() + TURN_MS;
  let hasMore = watch.step(reach);
  while (hasMore && performance.now() < deadline) hasMore = watch.step(reach);

  const progress = JSON.stringify(watch.state);
  const hasMoved = progress !== resident.stored;
  const interval = version === shown.version ? OUTLOOK_MS.still : OUTLOOK_MS.growing;
  if (hasMoved || monitor.state === "FAILED" || now - shown.at >= interval) {
    const message = watch.baseline ? null : `${TOO_FEW_EVENTS}. It will start when there are enough.`;
    const outlook = outlookOf(watch, reach);
    if (!(await recordCheck(store, monitor, { watch, hasMoved, message, outlook }))) return { isBehind: true };
    resident.revision += Number(hasMoved);
    resident.stored = progress;
    resident.shown = { at: now, version };
  }
  residents.set(id, { ...resident, usedAt: now });
  return { isBehind: hasMore || resident.shown.version !== version };
}

async function obstacleOf(
  { db }: Store,
  { datasetId, projectId }: Omit<Monitor, "outlook">,
): Promise<string | undefined> {
  const team = { projects: { some: { id: projectId } } };
  const dataset = await db.dataset.findFirst({
    where: { id: datasetId, OR: [{ project: { team } }, { shares: { some: { team } } }] },
    select: { trashedAt: true, project: { select: { trashedAt: true } } },
  });
  if (!dataset) return "Its dataset is no longer shared with this team.";
  return dataset.trashedAt || dataset.project.trashedAt ? "Its dataset is in the trash." : undefined;
}

async function catchUp(store: Store, monitor: Omit<Monitor, "outlook">, earlier?: Resident): Promise<Resident> {
  const { datasetId, revision } = monitor;
  const { version, added } = earlier
    ? await loadEventsSince(store, datasetId, earlier.version)
    : {
        version: await store.db.datasetVersion.findFirstOrThrow({ where: { datasetId }, orderBy: { number: "desc" } }),
      };
  if (earlier && added) {
    earlier.watch.noteEventsFrom(earlier.watch.feed.add(added));
    if (earlier.revision === revision) return { ...earlier, version: version.number };
  }
  const feed = earlier && added ? earlier.watch.feed : await Feed.of((await loadDataset(store, version.id)).log);
  const watch = new Watch(feed, monitor, (monitor.progress as WatchState | null) ?? undefined);
  const stored = JSON.stringify(watch.state);
  return { watch, revision, version: version.number, stored, shown: { at: 0, version: 0 }, usedAt: 0 };
}

function outlookOf({ baseline, feed }: Watch, reach: ReturnType<typeof liveReach>): MonitorOutlook {
  const { clock } = feed;
  if (!baseline) return { clock, periods: [], notes: [], warnings: [] };
  const { stretch, clock: learnt } = baseline.layout;
  const to = reach.events;
  const from = Math.max(feed.start, to - Math.max(SHOWN.stretches * stretch, SHOWN.steps * learnt.step));
  const periods = periodsOf(feed, from, to, learnt.step);
  addExpected(periods, baseline, from, to);
  const warnings = baselineWarnings(baseline);
  if (!reach.followsClock) {
    const cause =
      clock.kind === "date" ? "The events ended long before this monitor was made" : "The times are no dates";
    warnings.push(`${cause}, so time moves only with the events, and a silence is noticed when it ends.`);
  }
  return { clock, periods: withShownTimes(periods, clock), notes: describeBaseline(baseline), warnings };
}
