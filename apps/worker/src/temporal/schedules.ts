import { calendarsOf, type Schedule } from "@aftershock/store";
import { taskQueue } from "@aftershock/workflows";
import {
  type Client,
  DAYS_OF_WEEK,
  MONTHS,
  ScheduleAlreadyRunning,
  ScheduleNotFoundError,
  type ScheduleSpec,
} from "@temporalio/client";

const PREFIX = "aftershock-schedule-";

/** Each revision of a schedule is a Temporal Schedule of its own, so that syncing only ever creates and deletes. */
export async function syncSchedules(client: Client, readActive: () => Promise<Schedule[]>): Promise<void> {
  // Temporal's schedules are listed before the table is read, so that one created meanwhile is never deleted.
  const existing = new Set<string>();
  for await (const { scheduleId } of client.schedule.list())
    if (scheduleId.startsWith(PREFIX)) existing.add(scheduleId);
  const wanted = new Map((await readActive()).map((row) => [`${PREFIX}${row.id}-${row.revision}`, row]));

  for (const scheduleId of existing) {
    if (!wanted.has(scheduleId))
      await client.schedule.getHandle(scheduleId).delete().catch(ignore(ScheduleNotFoundError));
  }
  for (const [scheduleId, row] of wanted) {
    if (existing.has(scheduleId)) continue;
    await client.schedule
      .create({
        scheduleId,
        spec: specOf(row),
        policies: { overlap: "SKIP", catchupWindow: "1 day" },
        action: {
          type: "startWorkflow",
          workflowType: "scheduleDue",
          workflowId: `due-${row.id}`,
          taskQueue: taskQueue("control"),
          args: [row.id],
        },
      })
      .catch(ignore(ScheduleAlreadyRunning));
  }
}

export function specOf({
  cron,
  intervalSeconds,
  timeZone,
}: Pick<Schedule, "cron" | "intervalSeconds" | "timeZone">): ScheduleSpec {
  if (cron === null) return { intervals: [{ every: (intervalSeconds ?? 0) * 1000 }] };
  const calendars = calendarsOf(cron).map((calendar) => ({
    ...calendar,
    month: calendar.month.map((month) => MONTHS[month - 1]),
    dayOfWeek: calendar.dayOfWeek.map((day) => DAYS_OF_WEEK[day]),
  }));
  return { calendars, timezone: timeZone };
}

/** Another process may be syncing at the same moment. */
function ignore(expected: abstract new (...args: never[]) => Error): (error: unknown) => void {
  return (error) => {
    if (!(error instanceof expected)) throw error;
  };
}
