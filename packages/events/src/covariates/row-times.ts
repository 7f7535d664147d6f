import { InputError, quoted } from "@aftershock/base";
import type { ReadReport } from "../event-data";
import type { Clock } from "../event-log";
import type { CellProblem } from "../read/row-event";
import type { Sample } from "../read/sample";
import { chooseTime } from "../read/times/choose-time";
import { allColumns, type TimeColumns } from "../read/times/time-columns";
import { openTimeReader, type TimeReader } from "../read/times/time-reader";
import type { ReadOptions } from "../read-options";
import { parseAnyDate } from "../table/cell-kinds";
import { keyOf } from "../table/column-names";
import { cellText, type Findings, type Row } from "../table/table";
import { LocalCalendar } from "../time/calendar";
import { UNIT_MILLISECONDS } from "../time/clock";
import { zoneName } from "../time/zones";

const FROM = /^(?:valid|date|time|period)?(?:from|start|begin|since)s?(?:date|time|at)?$/;
const TO = /^(?:valid|date|time|period)?(?:to|end|until|till|stop)s?(?:date|time|at)?$/;
const TIME = /^(?:t|ts|ds|time|timestamp|date|datetime)$/;
const ZONE = /^(?:tz|zone|timezone|utcoffset)$/;

/** When the rows of a table of covariates begin and, if it says so, end. */
export interface RowTimes {
  /** The columns that this takes. */
  columns: number[];
  read(row: Row): { start: number; end?: number } | CellProblem;
  finish(): void;
}

type Frame = { clock: Clock; settings?: ReadReport["settings"] };

export async function openRowTimes(
  sample: Sample,
  frame: Frame,
  given: ReadOptions,
  findings: Findings,
): Promise<RowTimes> {
  const { clock } = frame;
  const { name, header } = sample.table;
  const named = (pattern: RegExp): number | undefined =>
    sample.columns.find((column) => pattern.test(keyOf(header[column])));
  const zone = clock.kind === "date" ? statedZone(sample, named(ZONE)) : undefined;
  const options: ReadOptions =
    clock.kind === "date"
      ? { ...given, timeUnit: clock.unit, timezone: zone?.name ?? clock.zone }
      : { ...given, timeFormat: "number" };
  const from = named(FROM);
  const to = from === undefined ? undefined : named(TO);
  const dated = sample.columns.find((column) => sample.kind(column) === "date");
  const first = sample.columns.find((column) => header[column] !== "" || !sample.countsRows(column)) ?? 0;
  const main = from ?? dated ?? named(TIME) ?? (clock.kind === "number" ? first : undefined);
  if (clock.kind === "number" && main !== undefined && sample.kind(main) === "date") {
    throw new InputError(`${name} has dates, but the times of the events are plain numbers. Give both the same kind.`);
  }
  const startColumns = timeColumns(sample, main, options, findings);
  const starts = await openTimeReader(sample, startColumns, options, findings);
  if (starts.clock.kind !== clock.kind) {
    throw new InputError(
      `${name} has plain numbers for times in ${sample.names(startColumns.main)}, but the events have dates. Write dates, such as 2024-03-01.`,
    );
  }
  const ends =
    to === undefined ? undefined : await openTimeReader(sample, { main: [to], clock: [] }, options, findings);
  const mismatch = describeOtherZone(sample, startColumns.main[0], starts, frame, zone?.name);
  if (mismatch) findings.warn(mismatch);
  return {
    columns: [...allColumns(startColumns), to, zone?.column].filter((column) => column !== undefined),
    read(row) {
      const start = starts.read(row);
      if (typeof start !== "number") return start;
      const end = ends?.read(row);
      if (typeof end === "object") return end;
      return end !== undefined && end < start ? { column: to ?? 0, reason: "comes before the start" } : { start, end };
    },
    finish: starts.finish,
  };
}

/** A column whose values come again and again holds the day, and the time of day is then sought beside it. */
function timeColumns(sample: Sample, main: number | undefined, options: ReadOptions, findings: Findings): TimeColumns {
  if (main === undefined) return chooseTime(sample, options, findings);
  const { filled, distinct } = sample.variety(main);
  if (options.timeFormat === "number" || distinct > filled / 2) return { main: [main], clock: [] };
  return chooseTime(sample, { ...options, date: sample.reference(main) }, findings);
}

function statedZone(sample: Sample, column: number | undefined): { column: number; name: string } | undefined {
  if (column === undefined || sample.variety(column).distinct !== 1) return undefined;
  try {
    return { column, name: zoneName(cellText(sample.cells(column)[0])) };
  } catch {
    return undefined;
  }
}

/** Times with an offset are exact, but one that differs from the events' often means that a zone was forgotten. */
function describeOtherZone(
  sample: Sample,
  column: number,
  times: TimeReader,
  { clock, settings }: Frame,
  stated: string | undefined,
): string | undefined {
  if (clock.kind !== "date") return undefined;
  const { name } = sample.table;
  const [row] = sample.rows.filter((each) => parseAnyDate(each[column]));
  const written = row && parseAnyDate(row[column]);
  const time = row && times.read(row);
  if (!written || typeof time !== "number") return undefined;
  const own = written.zone === "Z" ? "UTC" : (written.zone ?? stated);
  const eventsHadOffsets = settings !== undefined && settings.timezone === undefined;
  if (own === undefined) {
    return clock.zone === undefined && eventsHadOffsets
      ? `The times in ${name} name no zone, unlike those of the events, and were read as UTC. If they are local, pass --timezone.`
      : undefined;
  }
  const offset = written.wall - time * UNIT_MILLISECONDS[clock.unit];
  const eventOffset = new LocalCalendar(clock).wallAt(time) - time * UNIT_MILLISECONDS[clock.unit];
  if (Math.abs(offset - eventOffset) < 1000) return undefined;
  const advice = clock.zone
    ? "Its times were converted, so its days are not the events' days."
    : "Its times were converted. If the events' times are local, name their zone with --timezone.";
  return `${name} is in another time zone, ${quoted(own)}, than the events, which are in ${clock.zone ?? "UTC"}. ${advice}`;
}
