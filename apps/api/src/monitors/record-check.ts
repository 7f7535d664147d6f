import { type AlarmCourse, alarmsOf, type Watch, withShownTimes } from "@aftershock/changepoints/monitor";
import type { Clock } from "@aftershock/events";
import { alarmTitle, describeAlarm } from "@aftershock/questions/monitor/views";
import { renderPhrase } from "@aftershock/report";
import {
  announceChange,
  asJson,
  type Database,
  type Monitor,
  notify,
  recordActivity,
  type Store,
} from "@aftershock/store";
import type { MonitorOutlook } from "./monitor-views";

type Subject = Pick<Monitor, "id" | "name" | "projectId" | "datasetId">;

interface Check {
  watch: Watch;
  /** Whether the watch's state differs from the stored one. */
  hasMoved: boolean;
  message: string | null;
  outlook: MonitorOutlook;
}

/**
 * Stores a check's progress with the alarms and the notifications that follow from it, all or nothing. Returns false,
 * and stores nothing, if the monitor has changed since it was read.
 */
export function recordCheck(
  { db: database }: Store,
  monitor: Subject & Pick<Monitor, "revision" | "from" | "state">,
  { watch, hasMoved, message, outlook }: Check,
): Promise<boolean> {
  const { id, revision } = monitor;
  const courses = alarmsOf(watch.state.episodes, monitor.from);
  const isAlarmed = courses.some(({ until }) => until === undefined);
  const state = !watch.baseline ? "LEARNING" : isAlarmed ? "ALARMED" : "WATCHING";
  const progress = hasMoved ? { progress: asJson(watch.state), revision: revision + 1 } : {};
  return database.$transaction(async (db) => {
    const data = { ...progress, state, message, outlook: asJson(outlook), checkedAt: new Date() } as const;
    if ((await db.monitor.updateMany({ where: { id, revision }, data })).count === 0) return false;
    await announceChange(db, id);
    if (!hasMoved && state === monitor.state) return true;
    const stored = await db.alarm.findMany({
      where: { monitorId: id },
      select: { id: true, episode: true, until: true },
    });
    const byEpisode = new Map(stored.map((alarm) => [alarm.episode, alarm]));
    for (const course of courses) {
      if (!byEpisode.has(course.episode)) await raise(db, monitor, course, outlook.clock);
    }
    // An alarm from before a pause may have ended during it.
    for (const course of alarmsOf(watch.state.episodes, -Infinity)) {
      const alarm = byEpisode.get(course.episode);
      const { until = null, settled } = withShownTimes(course, outlook.clock);
      if (!alarm || alarm.until === until) continue;
      await db.$executeRaw`UPDATE "Alarm" SET settled = ${settled},
        until = nullif(${JSON.stringify(until)}::jsonb, 'null') WHERE id = ${alarm.id}`;
    }
    await announceChange(db, monitor.datasetId);
    return true;
  });
}

async function raise(db: Database, monitor: Subject, course: AlarmCourse, clock: Clock): Promise<void> {
  const { alarm, ...ending } = withShownTimes(course, clock);
  const summary = renderPhrase(describeAlarm(alarm), { zone: clock.kind === "date" ? clock.zone : undefined });
  const { id } = await db.alarm.create({ data: { monitorId: monitor.id, ...alarm, ...ending, summary } });
  const { projectId, datasetId, name } = monitor;
  await recordActivity(db, { action: "monitor.alarmed", subject: monitor, projectId, detail: summary });
  await notify(db, {
    projectId,
    topic: "ALARM",
    type: "alarm.raised",
    subjectId: id,
    title: `${alarmTitle(alarm)}: ${name}`,
    body: summary,
    path: `/monitors/${monitor.id}`,
    data: { ...alarm, alarmId: id, monitorId: monitor.id, datasetId },
  });
}

/** Marks a monitor as unable to watch, and tells its project once. The next check that succeeds undoes it. */
export async function failMonitor({ db: database }: Store, id: string, message: string): Promise<void> {
  await database.$transaction(async (db) => {
    const [monitor] = await db.monitor.updateManyAndReturn({
      where: { id, state: { not: "FAILED" } },
      data: { state: "FAILED", message },
    });
    if (!monitor) return;
    await recordActivity(db, {
      action: "monitor.failed",
      subject: monitor,
      projectId: monitor.projectId,
      detail: message,
    });
    await announceChange(db, id);
  });
}
