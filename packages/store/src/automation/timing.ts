import { CronExpressionParser } from "cron-parser";
import { FieldError } from "../field-error";
import type { Schedule } from "../generated/client";

export const INTERVAL_SECONDS = { least: 5, most: 366 * 86_400 } as const;

export type Timing = Pick<Schedule, "cron" | "intervalSeconds" | "timeZone">;

/** The times that match in every field. Sunday is day 0. */
export interface Calendar {
  minute: number[];
  hour: number[];
  dayOfMonth: number[];
  month: number[];
  dayOfWeek: number[];
}

/** Returns the timing with its zone's name as the time zone database spells it. */
export function checkTiming({ cron, intervalSeconds, timeZone }: Timing): Timing {
  if ((cron === null) === (intervalSeconds === null)) {
    throw new FieldError("cron", "Give either a cron expression or an interval.");
  }
  const { least, most } = INTERVAL_SECONDS;
  if (intervalSeconds !== null && (intervalSeconds < least || intervalSeconds > most)) {
    throw new FieldError("intervalSeconds", `The interval must be from ${least} seconds to a year.`);
  }
  const timing = { cron: cron?.trim() ?? null, intervalSeconds, timeZone: checkTimeZone(timeZone) };
  if (timing.cron === null) return timing;
  try {
    const isPlain = /^(@(hourly|daily|weekly|monthly|yearly)|([\w*,/-]+\s+){4}[\w*,/-]+)$/.test(timing.cron);
    const withoutNames = timing.cron.replace(/[a-z]{3,}/gi, "");
    if (!isPlain || /[a-z]/i.test(withoutNames) || timing.cron.length > 200) throw new Error("It is not plain cron");
    dueTimes(timing, new Date(), 1);
  } catch (error) {
    throw new FieldError(
      "cron",
      `"${timing.cron.slice(0, 200)}" cannot be used. ${(error as Error).message.replace(/\.?$/, ".")} ` +
        'Write five fields (minute, hour, day, month, weekday), such as "0 3 * * MON".',
    );
  }
  return timing;
}

/** The next times at which a schedule is due. Intervals count from 1970, so that every engine agrees on them. */
export function dueTimes({ cron, intervalSeconds, timeZone }: Timing, after: Date, count: number): Date[] {
  if (cron !== null) {
    const times = CronExpressionParser.parse(cron, { currentDate: after, tz: timeZone }).take(count);
    if (times.length < count) throw new Error("It never comes due");
    return times.map((time) => time.toDate());
  }
  const period = (intervalSeconds ?? 0) * 1000;
  return Array.from({ length: count }, (_, index) => new Date((Math.floor(+after / period) + index + 1) * period));
}

/**
 * Converts a cron expression to Temporal's calendars. If both day fields are given, cron matches either one, whereas a
 * calendar must match in every field, so the result is then two calendars.
 */
export function calendarsOf(cron: string): Calendar[] {
  const { fields } = CronExpressionParser.parse(cron);
  const numbers = (field: { values: readonly (number | string)[] }): number[] => field.values.map(Number);
  const calendar = {
    minute: numbers(fields.minute),
    hour: numbers(fields.hour),
    dayOfMonth: numbers(fields.dayOfMonth),
    month: numbers(fields.month),
    dayOfWeek: [...new Set(numbers(fields.dayOfWeek).map((day) => day % 7))],
  };
  if (fields.dayOfMonth.isWildcard || fields.dayOfWeek.isWildcard) return [calendar];
  return [
    { ...calendar, dayOfWeek: [0, 1, 2, 3, 4, 5, 6] },
    { ...calendar, dayOfMonth: Array.from({ length: 31 }, (_, index) => index + 1) },
  ];
}

function checkTimeZone(name: string): string {
  try {
    const { timeZone } = new Intl.DateTimeFormat("en", { timeZone: name }).resolvedOptions();
    if (/^[A-Z]/.test(timeZone)) return timeZone;
  } catch {
    // An unknown zone gets the same error as a bare offset, below.
  }
  throw new FieldError(
    "timeZone",
    `"${name.slice(0, 100)}" is not a time zone. Use a name such as Europe/Paris or UTC.`,
  );
}
