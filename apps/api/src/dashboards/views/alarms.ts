import type { MonitorAlarm } from "@aftershock/questions/monitor/schema";
import { alarmTitle } from "@aftershock/questions/monitor/views";
import { type EventTime, note, type View, warning } from "@aftershock/report";
import type { Alarm, Database } from "@aftershock/store";
import { standingOf } from "../../monitors/monitor-views";

const MOST_ALARMS = 10;

/** How a project's monitors of a dataset stand, and their latest alarms. With no monitor there is no table. */
export async function alarmsViews(db: Database, monitor: { projectId: string; datasetId: string }): Promise<View[]> {
  const monitors = await db.monitor.findMany({
    where: monitor,
    orderBy: { id: "asc" },
    omit: { progress: true, outlook: true },
  });
  if (monitors.length === 0) return [note("No monitor watches this dataset, so nothing raises alarms.")];
  const alarms = await db.alarm.findMany({ where: { monitor }, orderBy: { id: "desc" }, take: MOST_ALARMS });
  const idle = monitors.filter(({ paused, state }) => paused || state === "FAILED" || state === "LEARNING");
  const isAlarmed = monitors.some(({ paused, state }) => !paused && state === "ALARMED");
  const calm = idle.length < monitors.length && note("Nothing is unusual at present.");
  const verdict = isAlarmed ? warning("An alarm is going on.") : calm;
  return [
    ...(verdict ? [verdict] : []),
    ...idle.flatMap((one) => standingOf(one, [])),
    {
      kind: "table",
      id: "alarms",
      title: "Alarms",
      columns: [
        { key: "id", type: "text" },
        { key: "time", heading: "Raised", type: "time" },
        { key: "title", heading: "Alarm", type: "text" },
        { key: "state", heading: "State", type: "text" },
        { key: "summary", type: "text" },
      ],
      rows: alarms.map(rowOf),
      empty: "No alarms so far.",
    },
  ];
}

function rowOf({ id, kind, time, until, observed, summary, acknowledgedAt }: Alarm) {
  const isOngoing = until === null;
  const isAcknowledged = acknowledgedAt !== null;
  const state = `${isOngoing ? "going on" : "over"}${isAcknowledged ? ", acknowledged" : ""}`;
  const title = alarmTitle({ kind: kind as MonitorAlarm["kind"], observed });
  return { id, time: time as EventTime, title, state, summary, isOngoing, isAcknowledged };
}
