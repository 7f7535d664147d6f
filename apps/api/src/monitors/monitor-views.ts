import type { MonitorAlarm, MonitorResult } from "@aftershock/questions/monitor/schema";
import { alarmsTable, watchedFigure } from "@aftershock/questions/monitor/views";
import { type EventTime, note, type View, warning } from "@aftershock/report";
import type { Alarm, Database, Monitor } from "@aftershock/store";

/** What a monitor's last check left for its readers. */
export type MonitorOutlook = Pick<MonitorResult, "clock" | "periods" | "notes" | "warnings">;

const SHOWN_ALARMS = 20;

export function outlookOf({ outlook }: Pick<Monitor, "outlook">): MonitorOutlook | null {
  return outlook as MonitorOutlook | null;
}

export function latestAlarms(db: Database, monitorIds: string[]): Promise<Alarm[]> {
  return db.$queryRaw`
    SELECT a.* FROM unnest(${monitorIds}::text[]) m(id),
    LATERAL (SELECT * FROM "Alarm" WHERE "monitorId" = m.id ORDER BY id DESC LIMIT ${SHOWN_ALARMS}) a`;
}

/** How a monitor stands, its latest periods against what was expected, and `latest`, its alarms from `latestAlarms`. */
export function viewsOfMonitor(monitor: Monitor, latest: Alarm[]): View[] {
  const periods = outlookOf(monitor)?.periods ?? [];
  const alarms = latest.map(({ kind, time, since, mark, observed, expected }) => {
    return { kind, time, since, mark: mark ?? undefined, observed, expected } as MonitorAlarm;
  });
  const endings = latest.map(({ until, settled }) => ({ until: (until as EventTime | null) ?? undefined, settled }));
  return [
    ...standingOf(monitor, latest),
    ...(periods.length > 0 ? [watchedFigure({ periods, alarms, endings })] : []),
    alarmsTable({ alarms, endings }),
  ];
}

export function standingOf(
  { paused, state, message }: Pick<Monitor, "paused" | "state" | "message">,
  latest: Alarm[],
): View[] {
  if (paused) return [warning("This monitor is paused, and raises no alarms.")];
  if (state === "FAILED") return [warning(`This monitor has stopped. ${message}`)];
  if (state === "LEARNING") return [note(message ?? "This monitor is learning what is usual.")];
  const open = latest.filter(({ until }) => until === null);
  return open.length > 0 ? open.map(({ summary }) => warning(summary)) : [note("Nothing is unusual at present.")];
}
