import { plural } from "@aftershock/report";

export const INTERVAL_UNITS = { day: 86_400, hour: 3600, minute: 60, second: 1 };
export type IntervalUnit = keyof typeof INTERVAL_UNITS;

export const WEEKDAYS = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];

export interface Timing {
  cron: string | null;
  intervalSeconds: number | null;
  timeZone: string;
}

/** An interval in the largest unit that divides it. */
export function splitInterval(seconds: number): { count: number; unit: IntervalUnit } {
  const units = Object.keys(INTERVAL_UNITS) as IntervalUnit[];
  const unit = units.find((name) => seconds % INTERVAL_UNITS[name] === 0) ?? "second";
  return { count: seconds / INTERVAL_UNITS[unit], unit };
}

/** The time of day of a daily or weekly cron expression, with its weekday if it has one. Sunday is 0. */
export function readClockCron(cron: string): { time: string; weekday?: number } | undefined {
  const [, minute, hour, day] = /^(\d+) (\d+) \* \* (\*|[0-7]|[a-z]{3})$/i.exec(cron) ?? [];
  if (!day) return undefined;
  const time = `${hour.padStart(2, "0")}:${minute.padStart(2, "0")}`;
  const weekday = WEEKDAYS.findIndex(
    (name, index) => index === Number(day) % 7 || name.toUpperCase().startsWith(day.toUpperCase()),
  );
  return weekday < 0 ? { time } : { time, weekday };
}

/** When a schedule fires, in words where its cron is a daily or weekly one. */
export function describeTiming({ cron, intervalSeconds, timeZone }: Timing): string {
  if (cron === null) {
    const { count, unit } = splitInterval(intervalSeconds ?? 0);
    return `Every ${count === 1 ? unit : plural(count, unit)}`;
  }
  const clock = readClockCron(cron);
  if (!clock) return `Cron ${cron}, ${timeZone}`;
  return `Every ${clock.weekday === undefined ? "day" : WEEKDAYS[clock.weekday]} at ${clock.time}, ${timeZone}`;
}
