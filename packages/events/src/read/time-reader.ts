import { counted, quoted } from "@aftershock/base";
import type { Clock } from "../event-log";
import { DATE_ORDERS, type ReadOptions, type TimeFormat } from "../read-options";
import { dateText, kindOf } from "../table/cell-kinds";
import { keyOf } from "../table/column-names";
import { isMissing, parseAnyNumber } from "../table/numbers";
import { type Cell, cellText, type Findings, type Row } from "../table/table";
import { DAY, UNIT_MILLISECONDS, withCalendarOf } from "../time/clock";
import { calendarDay, clockTime, parseDate, parseTimeOfDay } from "../time/date-text";
import { holidayRegion } from "../time/holiday-regions";
import { findUnixFormat, fromExcelSerial, fromUnix, isUnixFormat, toMicrosecond } from "../time/numeric-dates";
import type { WallTime } from "../time/wall-time";
import { Zones, zoneName } from "../time/zones";
import type { TimeColumns } from "./choose-time";
import { findDateOrder } from "./date-order";
import type { Sample } from "./sample";
import { findTimeFormat, paddedDigits } from "./time-format";

/** What is wrong with a cell, to follow it and its column in a message. */
export interface CellProblem {
  column: number;
  reason: string;
}

export interface TimeReader {
  clock: Clock;
  /** A row's time on the clock. */
  read(row: Row): number | CellProblem;
  /** Adds what could be seen only after all rows. */
  finish(): void;
}

type WallReader = (row: Row) => WallTime | CellProblem;

export async function openTimeReader(
  sample: Sample,
  columns: TimeColumns,
  options: ReadOptions,
  findings: Findings,
): Promise<TimeReader> {
  const zones = new Zones(options.timezone);
  const declared = sample.table.declared?.clock;
  const timeUnit = options.timeUnit ?? (declared?.kind === "date" ? declared.unit : "day");
  const calendar = {
    ...(options.timezone !== undefined && { zone: zoneName(options.timezone) }),
    ...(options.holidays !== undefined && { holidays: await holidayRegion(options.holidays) }),
  };
  const clock = withCalendarOf({ kind: "date", unit: timeUnit, ...calendar }, declared);
  const unit = UNIT_MILLISECONDS[timeUnit];
  const dated = (readWall: WallReader, zoneColumn: number): TimeReader => ({
    clock,
    read(row) {
      const time = readWall(row);
      if ("reason" in time) return time;
      const instant = zones.instant(time);
      if (!Number.isNaN(instant)) return toMicrosecond(instant) / unit;
      return {
        column: zoneColumn,
        reason: `names the zone ${quoted(time.zone)}, which is unknown or has several meanings (see --timezone)`,
      };
    },
    finish: () => reportZones(zones, sample, options, findings),
  });
  if ("parts" in columns) return dated((row) => readParts(row, columns.parts), columns.parts.at(-1) ?? 0);

  const { time, date } = columns;
  const main = date ?? time;
  if (date === undefined && sample.kind(time) === "clock") return stopwatch(sample, time, findings);
  const format = options.timeFormat ?? findTimeFormat(sample, main, findings);
  findings.settings.timeFormat = format;
  const numbers = sample.numberColumn(main, options.decimal);
  const readNumber = (row: Row): number | CellProblem => {
    const value = numbers.read(row[main]);
    return Number.isNaN(value) ? { column: main, reason: numbers.explain(row[main]) } : value;
  };
  const noteDecimal = (): void => {
    findings.settings.decimal ??= numbers.decimal;
  };
  if (format === "number" && date === undefined)
    return { clock: { kind: "number" }, read: readNumber, finish: noteDecimal };
  if (isUnixFormat(format)) {
    const read = (row: Row): number | CellProblem => {
      const value = readNumber(row);
      if (typeof value !== "number") return value;
      // A column that mixes units is read rightly, since their ranges do not overlap. Dates before 1973 follow the rest.
      const own = options.timeFormat
        ? format
        : (findUnixFormat(value) ?? (Math.abs(fromUnix(value, format)) > DAY ? format : undefined));
      const instant = own ? fromUnix(value, own) : Number.NaN;
      if (Math.abs(instant) < (options.timeFormat ? 2.5e14 : 1e13)) return toMicrosecond(instant) / unit;
      return { column: main, reason: "is far outside the range of the other Unix times (see --time-format)" };
    };
    return { clock, read, finish: noteDecimal };
  }
  const readDay = await openDateReader(sample, main, format, options, findings, readNumber);
  if (date === undefined) return dated(readDay, time);
  const readClock = clockReader(sample, time, findings);
  return dated((row) => {
    const day = readDay(row);
    const timeOfDay = readClock(row[time]);
    if ("reason" in day) return day;
    if (!timeOfDay) return { column: time, reason: "is not a time of day" };
    return { wall: Math.floor(day.wall / DAY) * DAY + timeOfDay.wall, zone: timeOfDay.zone };
  }, time);
}

async function openDateReader(
  sample: Sample,
  column: number,
  format: TimeFormat,
  options: ReadOptions,
  findings: Findings,
  readNumber: (row: Row) => number | CellProblem,
): Promise<WallReader> {
  const { table } = sample;
  const readSerial: WallReader = (row) => {
    const serial = readNumber(row);
    if (typeof serial !== "number") return serial;
    return serial >= 1 && serial < 2_958_466
      ? { wall: fromExcelSerial(serial) }
      : { column, reason: "is not one of Excel's day numbers" };
  };
  const isDigits = format === "date" && sample.kind(column) === "number";
  const dateOf = (row: Row): string => (isDigits ? paddedDigits(dateText(row[column])) : dateText(row[column]));
  const readable = (row: Row): string => (isDigits || kindOf(row[column]) !== "number" ? dateOf(row) : "");
  const needsOrder = sample.rows.some(
    (row) => !parseDate(dateOf(row)) && DATE_ORDERS.some((order) => parseDate(readable(row), order)),
  );
  const order =
    options.dateOrder ?? (needsOrder ? await findDateOrder(table, table.header[column], dateOf) : undefined);
  findings.settings.dateOrder = order;
  return (row) => {
    const text = dateOf(row);
    // Six digits among dates in words are more likely a stray number than a date.
    const date = isDigits || text.length !== 6 || !/^\d{6}$/.test(text) ? parseDate(text, order) : undefined;
    if (date) return date;
    if (format === "excel") return readSerial(row);
    // A spreadsheet turns the dates that it understands into day numbers, and leaves the rest as text.
    if (table.format === "Excel workbook" && typeof row[column] === "number" && row[column] > 10_000)
      return readSerial(row);
    const [first, second] = ["day-first" as const, "month-first" as const].map((other) => parseDate(text, other));
    if (!order && (first ?? second) && (!first || !second || first.wall === second.wall))
      return (first ?? second) as WallTime;
    if (!first && !second) return { column, reason: "is not a date" };
    return {
      column,
      reason: order
        ? `is not a date in ${order} order (see --date-order)`
        : "could be day-first or month-first (see --date-order)",
    };
  };
}

/** Reads times of day. Bare numbers are HHMM or HHMMSS by the column's longest, hours, or fractions of a day. */
function clockReader(sample: Sample, column: number, findings: Findings): (cell: Cell) => WallTime | undefined {
  const name = sample.table.header[column];
  const values = sample.numbers(column);
  const isFraction = values.some((value) => value > 0) && values.every((value) => value < 1);
  const isHours = /^(?:hour|hr|hh)$/.test(keyOf(name)) && values.every((value) => value <= 24);
  const isLong = (cell: Cell): boolean => /^\d{5}/.test(dateText(cell)) || parseAnyNumber(cell) > 2400;
  const hasSeconds = 10 * sample.cells(column).filter(isLong).length > values.length || /ss/i.test(name.slice(-2));
  if (sample.kind(column) === "number") {
    const reading = isFraction ? "fractions of a day" : isHours ? "hours" : hasSeconds ? "HHMMSS" : "HHMM";
    findings.warn(
      `The numbers in ${quoted(name)} were read as times of day (${reading}). Pass --date none to use one column alone.`,
    );
  }
  return (cell) => {
    const text = dateText(cell);
    const number = /^[\d.,]+(?:e-\d+)?$/i.test(text) ? Number(text.replace(",", ".")) : Number.NaN;
    if (Number.isNaN(number) || (sample.kind(column) === "clock" && /\./.test(text))) {
      // A time of day may come with a dummy date.
      const stamp = parseTimeOfDay(text) ? undefined : parseDate(text, "month-first");
      return stamp ? { wall: ((stamp.wall % DAY) + DAY) % DAY, zone: stamp.zone } : parseTimeOfDay(text);
    }
    const digits = hasSeconds ? number : 100 * number;
    const whole = Math.floor(digits);
    let wall = clockTime(Math.floor(whole / 1e4), Math.floor(whole / 100) % 100, whole % 100) + (digits - whole) * 1000;
    if (isFraction || isHours) wall = Math.round((number * DAY) / (isHours ? 24 : 1));
    return wall <= DAY ? { wall } : undefined;
  };
}

function readParts(row: Row, columns: number[]): WallTime | CellProblem {
  const values = columns.map((column) => parseAnyNumber(row[column]));
  if (Number.isNaN(values[1]))
    values[1] = new Date(parseDate(`1 ${cellText(row[columns[1]])} 2000`)?.wall ?? Number.NaN).getUTCMonth() + 1;
  const timeOfDay =
    columns.length === 4 && Number.isNaN(values[3]) ? parseTimeOfDay(dateText(row[columns[3]])) : undefined;
  if (timeOfDay) values[3] = 0;
  const bad = values.findIndex((value, part) => !(value >= 0) || (part < 5 && !Number.isInteger(value)));
  if (bad >= 0) return { column: columns[bad], reason: "is not a part of a date" };
  const [year, month, day, hour = 0, minute = 0, second = 0] = values;
  if (year < 100 || year > 9999) return { column: columns[0], reason: "is not a year with its century" };
  const start = calendarDay(year, month, day);
  if (Number.isNaN(start)) return { column: columns[2], reason: `is not a day in month ${month} of ${year}` };
  const wall = start + (timeOfDay?.wall ?? clockTime(hour, minute, second));
  return Number.isNaN(wall)
    ? { column: columns[3], reason: "does not begin a time of day" }
    : { wall, zone: timeOfDay?.zone };
}

/** Times such as 00:12:05.5 with no date anywhere count seconds from zero. */
function stopwatch(sample: Sample, column: number, findings: Findings): TimeReader {
  const [first] = sample.cells(column);
  findings.warn(
    `${quoted(sample.table.header[column])} holds times such as ${quoted(first)} with no date, which were read as seconds since 00:00:00. Pass --date if a column has the dates.`,
  );
  return {
    clock: { kind: "number" },
    read(row) {
      const text = dateText(row[column]);
      const [, hours, minutes, seconds] = /^(\d+):([0-5]\d):([0-5]\d(?:[.,]\d+)?)$/.exec(text) ?? [];
      const wall = hours ? undefined : parseTimeOfDay(text)?.wall;
      if (wall !== undefined) return wall / 1000;
      return hours
        ? +hours * 3600 + +minutes * 60 + Number(seconds.replace(",", "."))
        : { column, reason: "is not a time of day" };
    },
    finish: () => {},
  };
}

function reportZones(
  { local, zoned, unclear }: Zones,
  sample: Sample,
  { timezone }: ReadOptions,
  findings: Findings,
): void {
  if (local === 0) return;
  findings.settings.timezone = timezone ?? "UTC";
  const zoneColumn = sample.table.header.findIndex(
    (name, column) => /^(?:tz|timezone|utcoffset)$/.test(keyOf(name)) && !isMissing(sample.rows[0]?.[column]),
  );
  if (timezone === undefined && zoned > 0) {
    findings.warn(
      `${counted(local, "time")} had no offset, unlike the rest, and UTC was assumed. Pass --timezone to name another zone.`,
    );
  } else if (timezone === undefined && zoneColumn >= 0) {
    findings.warn(
      `Times were read as UTC, without the zones in ${quoted(sample.table.header[zoneColumn])}. Pass --timezone to name one.`,
    );
  }
  if (unclear > 0) {
    findings.warn(
      `${counted(unclear, "time")} fell in an hour that ${timezone} repeats or skips when the clocks change. The offset from before the change was used.`,
    );
  }
}
