import { InputError } from "@aftershock/base";
import type { Clock, Space } from "../event-log";
import { COLUMN_ROLES, type ColumnRole, type ReadOptions } from "../read-options";
import { parseBins } from "../shape/bins";
import { columnOrRole, rowFilter } from "../shape/row-filter";
import { isMissing, type NumberColumn } from "../table/numbers";
import { cellText, type Findings, plainText, type Row } from "../table/table";
import { AttributeReader } from "./attribute-reader";
import { CountReader } from "./counts";
import { PositionReader } from "./position-reader";
import { chooseColumns } from "./roles/choose-columns";
import { type CellProblem, MISSING_MARK, ONLY_SEQUENCE, type RowEvent } from "./row-event";
import type { Sample } from "./sample";
import { chooseTime } from "./times/choose-time";
import { timeRoles } from "./times/time-columns";
import { openTimeReader, type TimeReader } from "./times/time-reader";

/** How the rows of one table become events. */
export interface Plan {
  clock: Clock;
  /** Of coordinates; discrete places are known only once all rows are read. */
  space?: Space;
  hasMagnitudes: boolean;
  attributes: AttributeReader;
  /** The order of the marks, where they are bins or columns of counts. */
  markOrder?: string[];
  /** The columns that no event can do without. */
  required: number[];
  /** Where a row stands for any number of events. */
  counts?: CountReader;
  keeps(row: Row): boolean;
  read(row: Row): RowEvent | CellProblem;
  finish(): void;
}

export type ColumnNames = Partial<Record<ColumnRole, string>>;

/** `names` is filled as soon as the columns are chosen, so that a preview can show them even if the plan then fails. */
export async function makePlan(
  sample: Sample,
  given: ReadOptions,
  findings: Findings,
  names: ColumnNames,
): Promise<Plan> {
  const { header, defaults, freeForm } = sample.table;
  const nameIn = freeForm ? cellText : plainText;
  const options = { ...defaults, ...given };
  const timeColumns = chooseTime(sample, options, findings);
  const ofTime = timeRoles(timeColumns);
  noteRoles(sample, ofTime, findings, names);
  const chosen = chooseColumns(sample, timeColumns, options, findings);
  const roles = {
    time: ofTime.time?.[0],
    date: ofTime.date?.[0],
    gap: ofTime.gap?.[0],
    count: chosen.counts[0],
    ...chosen.roles,
  };
  const bins = options.binMarks === undefined ? undefined : parseBins(options.binMarks);
  if (bins) roles.mark = columnOrRole(sample, roles, bins.column, "--bin-marks");
  noteRoles(sample, { ...roles, ...ofTime, count: chosen.counts }, findings, names);
  const attributes = new AttributeReader(sample, options);
  findings.unused = findings.unused.filter((name) => !attributes.headings.some((heading) => heading.name === name));
  // The bins name their own column.
  if (bins) findings.roles.mark = "none";

  const time = await openTimeReader(sample, timeColumns, options, findings);
  if (options.holidays !== undefined && time.clock.kind === "number") {
    throw new InputError(`--holidays needs dates, and the times in ${sample.table.name} are plain numbers.`);
  }
  const { sequence, mark, place, magnitude, eventId } = roles;
  const positions = new PositionReader(sample, chosen, options, findings);
  const dimensions = positions.space?.dimensions ?? 0;
  const sizes = magnitude === undefined ? undefined : sample.numberColumn(magnitude, options.decimal);
  const binned = mark === undefined || !bins ? undefined : sample.numberColumn(mark, options.decimal);
  const counts = chosen.counts.length > 0 ? new CountReader(sample, chosen.counts, options, findings) : undefined;
  const event: RowEvent = { time: 0, numbers: new Float64Array(dimensions + Number(magnitude !== undefined)) };
  const readTime = roles.gap === undefined ? time.read : addingUp(time, roles.gap, event);

  const read = (row: Row): RowEvent | CellProblem => {
    if (sequence !== undefined) event.sequence = nameIn(row[sequence]);
    const when = readTime(row);
    if (typeof when !== "number") return when;
    event.time = when;
    if (sequence !== undefined && event.sequence === "") return { column: sequence, reason: "is empty" };
    if (place !== undefined) event.place = nameIn(row[place]);
    if (eventId !== undefined) event.id = nameIn(row[eventId]);
    if (mark !== undefined && bins && binned) {
      const value = readNumber(row, mark, binned);
      if (typeof value !== "number") return value;
      event.mark = Number.isNaN(value) ? MISSING_MARK : bins.nameOf(value);
    } else if (mark !== undefined) event.mark = nameIn(row[mark]) || MISSING_MARK;
    if (magnitude !== undefined && sizes) {
      const value = readNumber(row, magnitude, sizes);
      if (typeof value !== "number") return value;
      event.numbers[dimensions] = value;
    }
    if (dimensions > 0) positions.read(row, event.numbers);
    return attributes.read(row) ?? counts?.read(row) ?? event;
  };
  return {
    clock: time.clock,
    space: positions.space,
    hasMagnitudes: magnitude !== undefined,
    attributes,
    markOrder: chosen.counts.length > 1 ? chosen.counts.map((column) => header[column]) : bins?.names,
    required: [...timeColumns.main, sequence, mark].filter((column) => column !== undefined),
    counts,
    keeps: rowFilter(sample, roles, { ...options, dateOrder: findings.settings.dateOrder }),
    read,
    finish() {
      time.finish();
      positions.finish();
      counts?.finish();
      findings.settings.decimal ??= sizes?.decimal;
    },
  };
}

/** Records the roles for people by the columns' names, and as options that choose the same columns again. */
function noteRoles(
  sample: Sample,
  roles: Partial<Record<ColumnRole, number | number[]>>,
  findings: Findings,
  names: ColumnNames,
): void {
  const { header } = sample.table;
  const used = new Set<number>();
  for (const role of COLUMN_ROLES) {
    const columns = [roles[role] ?? []].flat();
    for (const column of columns) used.add(column);
    if (columns.length > 0) names[role] = columns.map((column) => header[column]).join("+");
    findings.roles[role] = columns.length > 0 ? sample.references(columns) : "none";
  }
  if (names.time === undefined) findings.roles.time = undefined;
  findings.unused = sample.columns
    .filter((column) => !used.has(column) && sample.kind(column) !== "missing")
    .map((column) => header[column]);
}

function readNumber(row: Row, column: number, reader: NumberColumn): number | CellProblem {
  const value = reader.read(row[column]);
  return !Number.isNaN(value) || isMissing(row[column]) ? value : { column, reason: reader.explain(row[column]) };
}

/** Times from gaps, counted from 0 in the sequence that `event` is in. A sequence's first gap may be missing. */
function addingUp(gaps: TimeReader, column: number, event: RowEvent): TimeReader["read"] {
  const latest = new Map<string, number>();
  return (row) => {
    const sequence = event.sequence ?? ONLY_SEQUENCE;
    const before = latest.get(sequence);
    const gap = before === undefined && isMissing(row[column]) ? 0 : gaps.read(row);
    if (typeof gap !== "number") return gap;
    if (gap < 0) return { column, reason: "is negative, as no gap can be (see --gap)" };
    // Rounding keeps a long sum of short decimals on their grid.
    const time = Number(((before ?? 0) + gap).toPrecision(15));
    if (!Number.isFinite(time)) return { column, reason: "makes the sum of the gaps too large" };
    latest.set(sequence, time);
    return time;
  };
}
