import { counted, InputError } from "@aftershock/base";
import { DATE_ORDERS, type DateOrder, type ReadOptions, type TimeFormat } from "../../read-options";
import { dateText, kindOf } from "../../table/cell-kinds";
import { parseAnyNumber } from "../../table/numbers";
import type { Findings, Row } from "../../table/table";
import { DAY } from "../../time/clock";
import { calendarDay, parseDate } from "../../time/date-text";
import { fromExcelSerial } from "../../time/numeric-dates";
import type { WallTime } from "../../time/wall-time";
import type { CellProblem } from "../row-event";
import { mostly, type Sample } from "../sample";
import { findDateOrder } from "./date-order";
import { DatePartsReader, subjectOfPart } from "./date-parts";
import { paddedDigits } from "./time-format";

export interface DateReader {
  read(row: Row): WallTime | CellProblem;
  finish?(): void;
}

export function openPartsReader(sample: Sample, columns: number[], findings: Findings): DateReader {
  const parts = new DatePartsReader(sample, columns);
  return {
    read: (row) => parts.read(row),
    finish() {
      if (parts.incomplete === 0) return;
      findings.warn(
        `${counted(parts.incomplete, "date")} lacked the month or the day, and the first was taken in its place.`,
      );
    },
  };
}

/** Reads one column of dates: as text, as bare digits or as a spreadsheet's day numbers. */
export async function openDateReader(
  sample: Sample,
  column: number,
  format: TimeFormat,
  options: ReadOptions,
  findings: Findings,
  readNumber: (row: Row) => number | CellProblem,
): Promise<DateReader> {
  const { table } = sample;
  const readSerial: DateReader["read"] = (row) => {
    const serial = readNumber(row);
    if (typeof serial !== "number") return serial;
    return serial >= 1 && serial < 2_958_466
      ? { wall: fromExcelSerial(serial) }
      : { column, reason: "is not one of Excel's day numbers" };
  };
  const isDigits = format === "date" && sample.kind(column) === "number";
  const dateOf = (row: Row): string => (isDigits ? paddedDigits(dateText(row[column])) : dateText(row[column]));
  const readable = (row: Row): string => (isDigits || kindOf(row[column]) !== "number" ? dateOf(row) : "");
  const needsOrder = (row: Row): boolean =>
    !parseDate(dateOf(row)) && DATE_ORDERS.some((order) => parseDate(readable(row), order));
  const order =
    options.dateOrder ??
    (sample.rows.some(needsOrder) ? await findDateOrder(table, table.header[column], dateOf) : undefined);
  findings.settings.dateOrder = order;
  const read: DateReader["read"] = (row) => {
    const text = dateOf(row);
    // Six digits among dates in words are more likely a stray number than a date.
    const date = isDigits || text.length !== 6 || !/^\d{6}$/.test(text) ? parseDate(text, order) : undefined;
    if (date) return date;
    if (format === "excel") return readSerial(row);
    // A spreadsheet turns the dates that it understands into day numbers, and leaves the rest as text.
    if (table.format === "Excel workbook" && typeof row[column] === "number" && row[column] > 10_000)
      return readSerial(row);
    return inAnotherOrder(text, order, column);
  };
  const source = { sample, column, findings, dateOf };
  return withCenturies(withSwapsUndone({ read }, source, needsOrder, options.swappedDates), source);
}

function inAnotherOrder(text: string, order: DateOrder | undefined, column: number): WallTime | CellProblem {
  const dayFirst = parseDate(text, "day-first");
  const monthFirst = parseDate(text, "month-first");
  const date = dayFirst ?? monthFirst;
  if (!date) return { column, reason: "is not a date" };
  if (order) return { column, reason: `is not a date in ${order} order (see --date-order)` };
  const isClear = !dayFirst || !monthFirst || dayFirst.wall === monthFirst.wall;
  return isClear ? date : { column, reason: "could be day-first or month-first (see --date-order)" };
}

interface DateSource {
  sample: Sample;
  column: number;
  findings: Findings;
  dateOf(row: Row): string;
}

/** The same time of day on another date. */
function moved(time: WallTime, year: number, month: number, day: number): WallTime {
  return { ...time, wall: calendarDay(year, month, day) + time.wall - Math.floor(time.wall / DAY) * DAY };
}

/**
 * A spreadsheet that expects the other order converts days 1 to 12 with day and month swapped, and leaves the rest as
 * text, since it knows no month 13. That split is the only sign of it.
 */
function withSwapsUndone(
  reader: DateReader,
  { sample, column, findings, dateOf }: DateSource,
  isTyped: (row: Row) => boolean,
  swapped: ReadOptions["swappedDates"],
): DateReader {
  const isConverted = (row: Row): boolean => /^(?:\d{4}-\d\d-\d\d|\d{5}(?:\.\d+)?$)/.test(dateOf(row));
  if (swapped === "yes") {
    const read: DateReader["read"] = (row) => {
      const time = reader.read(row);
      if ("reason" in time || !isConverted(row)) return time;
      const date = new Date(time.wall);
      return date.getUTCDate() > 12
        ? time
        : moved(time, date.getUTCFullYear(), date.getUTCDate(), date.getUTCMonth() + 1);
    };
    return { read };
  }
  const converted = sample.rows.filter(isConverted);
  if (swapped === "no" || converted.length === 0 || converted.length === sample.rows.length) return reader;
  const dayOf = (row: Row): number => {
    const time = reader.read(row);
    return "reason" in time ? Number.NaN : new Date(time.wall).getUTCDate();
  };
  const typed = sample.rows.filter((row) => !isConverted(row) && isTyped(row));
  if (typed.length === 0 || typed.some((row) => dayOf(row) <= 12) || converted.some((row) => dayOf(row) > 12))
    return reader;
  const yes = findings.offer("Swap day and month back", { swappedDates: "yes" });
  const no = findings.offer("Keep the dates as they stand", { swappedDates: "no" });
  const message = `In ${sample.names([column])}, all days up to the 12th are converted dates and all later ones are text, so a spreadsheet has probably swapped day and month in the former. Pass ${yes} to swap them back, or ${no}.`;
  const chance = 0.4 ** converted.length * 0.6 ** typed.length;
  if (chance < 0.01) throw new InputError(`${sample.table.name}: ${message}`);
  findings.warn(message);
  return reader;
}

/** Two-digit years take their century from a column of years if there is one. Otherwise a doubtful one is reported. */
function withCenturies(reader: DateReader, { sample, column, findings, dateOf }: DateSource): DateReader {
  const yearOf = (time: WallTime | CellProblem): number =>
    "reason" in time ? Number.NaN : new Date(time.wall).getUTCFullYear();
  const isShort = (row: Row): boolean => {
    const year = yearOf(reader.read(row));
    return year > 1940 && Number.isNaN(parseAnyNumber(row[column])) && !dateOf(row).includes(String(year));
  };
  if (!sample.rows.slice(0, 50).some(isShort)) return reader;
  const years = sample.columns.find(
    (other) =>
      subjectOfPart(sample.table.header[other], "year") !== undefined &&
      mostly(
        sample.rows,
        (row) =>
          parseAnyNumber(row[other]) > 1000 && (parseAnyNumber(row[other]) - yearOf(reader.read(row))) % 100 === 0,
      ),
  );
  const nextYear = new Date().getUTCFullYear() + 1;
  let doubtful = 0;
  return {
    read(row) {
      const time = reader.read(row);
      if ("reason" in time) return time;
      const date = new Date(time.wall);
      const year = date.getUTCFullYear();
      const stated = years === undefined ? Number.NaN : parseAnyNumber(row[years]);
      if (stated > 1000 && stated <= 9999 && (stated - year) % 100 === 0) {
        const other = moved(time, stated, date.getUTCMonth() + 1, date.getUTCDate());
        return Number.isNaN(other.wall) ? { column, reason: `is not a date in ${stated}` } : other;
      }
      if ((year > nextYear || year < 1969) && isShort(row)) doubtful++;
      return time;
    },
    finish() {
      if (doubtful === 0) return;
      findings.warn(
        `The century of ${counted(doubtful, "date")} in ${sample.names([column])} is in doubt: two-digit years were read as 1941 to 2040. A column named "year" would settle it.`,
      );
    },
  };
}
