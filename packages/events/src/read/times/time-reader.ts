import { counted, quoted } from "@aftershock/base";
import type { Clock } from "../../event-log";
import type { ReadOptions, TimeFormat } from "../../read-options";
import { dateText } from "../../table/cell-kinds";
import { keyOf } from "../../table/column-names";
import { isMissing } from "../../table/numbers";
import type { Findings, Row } from "../../table/table";
import { DAY, UNIT_MILLISECONDS, withCalendarOf } from "../../time/clock";
import { parseTimeOfDay } from "../../time/date-text";
import { holidayRegion } from "../../time/holiday-regions";
import { findUnixFormat, fromUnix, isUnixFormat, toMicrosecond } from "../../time/numeric-dates";
import { Zones, zoneName } from "../../time/zones";
import type { CellProblem } from "../row-event";
import type { Sample } from "../sample";
import { ClockReader } from "./clock-reader";
import { type DateReader, openDateReader, openPartsReader } from "./date-reader";
import { readFromYear } from "./dates-without-year";
import { allColumns, type TimeColumns } from "./time-columns";
import { findTimeFormat } from "./time-format";

export interface TimeReader {
  clock: Clock;
  /** A row's time on the clock, or its gap where the column holds gaps. */
  read(row: Row): number | CellProblem;
  /** Adds what could be seen only after all rows. */
  finish(): void;
}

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
  const dated = (dates: DateReader): TimeReader => {
    const timesOfDay = columns.clock.length > 0 ? new ClockReader(sample, columns, findings) : undefined;
    return {
      clock,
      read(row) {
        let time = dates.read(row);
        if ("reason" in time) return time;
        if (timesOfDay) {
          const timeOfDay = timesOfDay.read(row);
          if ("reason" in timeOfDay) return timeOfDay;
          time = { wall: Math.floor(time.wall / DAY) * DAY + timeOfDay.wall, zone: timeOfDay.zone };
        }
        const instant = zones.instant(time);
        if (!Number.isNaN(instant)) return toMicrosecond(instant) / unit;
        return {
          column: allColumns(columns).at(-1) ?? 0,
          reason: `names the zone ${quoted(time.zone)}, which is unknown or has several meanings (see --timezone)`,
        };
      },
      finish() {
        dates.finish?.();
        timesOfDay?.finish();
        reportZones(zones, sample, options, findings);
      },
    };
  };
  if (columns.year !== undefined) return dated(readFromYear(columns.main, columns.year));
  if (columns.main.length > 1) return dated(openPartsReader(sample, columns.main, findings));

  const [main] = columns.main;
  const isAlone = columns.clock.length === 0;
  if (isAlone && sample.kind(main) === "clock") return stopwatch(sample, main, findings);
  const format: TimeFormat = columns.isGap ? "number" : (options.timeFormat ?? findTimeFormat(sample, main, findings));
  findings.settings.timeFormat = format;
  const numbers = sample.numberColumn(main, options.decimal);
  const readNumber = (row: Row): number | CellProblem => {
    const value = numbers.read(row[main]);
    return Number.isNaN(value) ? { column: main, reason: numbers.explain(row[main]) } : value;
  };
  const noteDecimal = (): void => {
    findings.settings.decimal ??= numbers.decimal;
  };
  if (format === "number" && isAlone) return { clock: { kind: "number" }, read: readNumber, finish: noteDecimal };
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
  return dated(await openDateReader(sample, main, format, options, findings, readNumber));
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
