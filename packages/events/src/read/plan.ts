import { InputError } from "@aftershock/base";
import type { Clock, Space } from "../event-log";
import type { ColumnRole, ReadOptions } from "../read-options";
import { parseBins } from "../shape/bins";
import { columnOrRole, rowFilter } from "../shape/row-filter";
import { isMissing, type NumberColumn, parseDegrees } from "../table/numbers";
import { cellText, type Findings, plainText, type Row } from "../table/table";
import { chooseColumns } from "./choose-columns";
import { chooseTime } from "./choose-time";
import type { Sample } from "./sample";
import { type CellProblem, openTimeReader } from "./time-reader";

/** The mark of events whose mark cell is empty. */
export const MISSING_MARK = "(missing)";

/** One row, understood. The same object is filled again for the next row. */
export interface RowEvent {
  time: number;
  sequence?: string;
  mark?: string;
  place?: string;
  id?: string;
  /** The coordinates, then the magnitude if there is one; NaN where missing. */
  numbers: Float64Array;
}

/** How the rows of one table become events. */
export interface Plan {
  clock: Clock;
  /** Of coordinates; discrete places are known only once all rows are read. */
  space?: Space;
  hasMagnitudes: boolean;
  /** The order of the marks, where they are bins. */
  markOrder?: string[];
  /** The columns that no event can do without. */
  required: number[];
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
  const timeIndices = "parts" in timeColumns ? timeColumns.parts : [timeColumns.time, timeColumns.date ?? []].flat();
  const { isGeographic, ...columns } = chooseColumns(sample, timeIndices, options, findings);
  const roles = { ...("parts" in timeColumns ? {} : timeColumns), ...columns };
  const bins = options.binMarks === undefined ? undefined : parseBins(options.binMarks);
  if (bins) roles.mark = columnOrRole(sample, roles, bins.column, "--bin-marks");
  if ("parts" in timeColumns) names.time = timeColumns.parts.map((column) => header[column]).join("+");
  for (const [role, column] of Object.entries(roles))
    if (column !== undefined) names[role as ColumnRole] = header[column];

  const time = await openTimeReader(sample, timeColumns, options, findings);
  if (options.holidays !== undefined && time.clock.kind === "number") {
    throw new InputError(`--holidays needs dates, and the times in ${sample.table.name} are plain numbers.`);
  }
  const { sequence, mark, place, x, y, z, magnitude, eventId } = roles;
  const axes = [x, y, z].filter((column) => column !== undefined);
  const numeric = [...axes, magnitude].filter((column) => column !== undefined);
  const readers = numeric.map((column) => sample.numberColumn(column, options.decimal));
  const binned = mark === undefined || !bins ? undefined : sample.numberColumn(mark, options.decimal);
  const event: RowEvent = { time: 0, numbers: new Float64Array(numeric.length) };
  if (y !== undefined) findings.settings.coordinates = isGeographic ? "geographic" : "euclidean";

  const readNumber = (row: Row, column: number, reader: NumberColumn, isAngle = false): number | CellProblem => {
    let value = reader.read(row[column]);
    if (!Number.isNaN(value) || isMissing(row[column])) return value;
    if (isAngle) value = parseDegrees(row[column], (cell) => reader.read(cell));
    return Number.isNaN(value) ? { column, reason: reader.explain(row[column]) } : value;
  };
  const read = (row: Row): RowEvent | CellProblem => {
    const when = time.read(row);
    if (typeof when !== "number") return when;
    event.time = when;
    if (sequence !== undefined) event.sequence = nameIn(row[sequence]);
    if (sequence !== undefined && event.sequence === "") return { column: sequence, reason: "is empty" };
    if (place !== undefined) event.place = nameIn(row[place]);
    if (eventId !== undefined) event.id = nameIn(row[eventId]);
    if (mark !== undefined && bins && binned) {
      const value = readNumber(row, mark, binned);
      if (typeof value !== "number") return value;
      event.mark = Number.isNaN(value) ? MISSING_MARK : bins.nameOf(value);
    } else if (mark !== undefined) event.mark = nameIn(row[mark]) || MISSING_MARK;
    for (let index = 0; index < numeric.length; index++) {
      const isAngle = isGeographic && index < 2;
      const value = readNumber(row, numeric[index], readers[index], isAngle);
      if (typeof value !== "number") return value;
      if (isAngle && Math.abs(value) > (index === 0 ? 360 : 90)) {
        return {
          column: numeric[index],
          reason: `is not a ${index === 0 ? "longitude" : "latitude"} (see --x, --y and --coordinates)`,
        };
      }
      event.numbers[index] = value;
    }
    return event;
  };
  const dimensions = axes.length as 2 | 3;
  return {
    clock: time.clock,
    space: axes.length === 0 ? undefined : { kind: isGeographic ? "geographic" : "euclidean", dimensions },
    hasMagnitudes: magnitude !== undefined,
    markOrder: bins?.names,
    required: [...timeIndices, sequence, mark].filter((column) => column !== undefined),
    keeps: rowFilter(sample, roles, { ...options, dateOrder: findings.settings.dateOrder }),
    read,
    finish() {
      time.finish();
      findings.settings.decimal ??= readers.find((reader) => reader.decimal)?.decimal;
    },
  };
}
