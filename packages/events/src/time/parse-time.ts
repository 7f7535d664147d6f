import { InputError, quoted } from "@aftershock/base";
import type { Clock } from "../event-log";
import type { ReadOptions } from "../read-options";
import { UNIT_MILLISECONDS } from "./clock";
import { parseDate } from "./date-text";
import { findUnixFormat, fromExcelSerial, fromUnix, isUnixFormat, toMicrosecond } from "./numeric-dates";
import { Zones } from "./zones";

/**
 * The inverse of `formatTime`. On a clock of dates, a number is a time on that clock, and text is a date in any
 * spelling that a file could hold; with no offset it is in the clock's zone. `what` names the value in the error,
 * such as "--end".
 */
export function parseTime(
  value: number | string,
  clock: Clock,
  what = "The time",
  options: Pick<ReadOptions, "timezone" | "dateOrder" | "timeFormat"> = {},
): number {
  const text = String(value).trim();
  const number = text === "" ? Number.NaN : Number(text);
  if (clock.kind === "number" || typeof value === "number") {
    if (Number.isFinite(number)) return number;
    throw new InputError(`${what} is ${quoted(value)}, but the data's times are plain numbers. Give a number.`);
  }
  const zones = new Zones(options.timezone ?? clock.zone);
  const day = /^[12]\d{3}$/.test(text) ? `${text}-01-01` : text;
  const date = parseDate(day, options.dateOrder) ?? onlyReading(day);
  const unix = isUnixFormat(options.timeFormat) ? options.timeFormat : findUnixFormat(number);
  let instant = Number.NaN;
  if (date) instant = zones.instant(date);
  else if (unix) instant = fromUnix(number, findUnixFormat(number) ?? unix);
  else if (options.timeFormat === "excel") instant = zones.instant({ wall: fromExcelSerial(number) });
  if (Number.isFinite(instant)) return toMicrosecond(instant) / UNIT_MILLISECONDS[clock.unit];
  throw new InputError(
    `${what} is ${quoted(value)}, but the data's times are dates. Give one such as 2024-03-01 or 2024-03-01T14:30:00Z.`,
  );
}

function onlyReading(text: string): ReturnType<typeof parseDate> {
  const dayFirst = parseDate(text, "day-first");
  const monthFirst = parseDate(text, "month-first");
  return dayFirst && monthFirst && dayFirst.wall !== monthFirst.wall ? undefined : (dayFirst ?? monthFirst);
}
