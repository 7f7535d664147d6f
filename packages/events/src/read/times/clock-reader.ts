import { counted, quoted } from "@aftershock/base";
import { dateText } from "../../table/cell-kinds";
import { isMissing, parseAnyNumber } from "../../table/numbers";
import type { Cell, Findings, Row } from "../../table/table";
import { DAY } from "../../time/clock";
import { clockTime, parseDate, parseTimeOfDay } from "../../time/date-text";
import type { WallTime } from "../../time/wall-time";
import type { CellProblem } from "../row-event";
import type { Sample } from "../sample";
import { subjectOfPart } from "./date-parts";
import type { TimeColumns } from "./time-columns";

/** How files say that the time of day is not known: in words, with signs, or with nines. */
const UNKNOWN = /^(?:\D*|99:?99(?::?99)?|-9+|-1)$/;
const MIDNIGHT: WallTime = { wall: 0 };

/** Reads the time of day from one column or from its parts. Where it is missing, the event keeps its date. */
export class ClockReader {
  private missing = 0;
  private readonly columns: number[];
  private readonly readCell?: (cell: Cell) => WallTime | undefined;

  constructor(
    private readonly sample: Sample,
    columns: TimeColumns,
    private readonly findings: Findings,
  ) {
    this.columns = columns.clock;
    if (this.columns.length === 1) this.readCell = cellReader(sample, columns, findings);
  }

  read(row: Row): WallTime | CellProblem {
    if (!this.readCell) return this.readParts(row);
    const [column] = this.columns;
    const cell = row[column];
    const time = cell === "" ? undefined : this.readCell(cell);
    if (time) return time;
    if (!isMissing(cell) && !UNKNOWN.test(dateText(cell))) return { column, reason: "is not a time of day" };
    this.missing++;
    return MIDNIGHT;
  }

  finish(): void {
    if (this.missing === 0) return;
    const lacking = this.readCell ? "no time of day" : "a part of the time of day missing";
    const outcome = this.readCell ? "put at the start of the day" : "read with 0 in its place";
    this.findings.warn(
      `${counted(this.missing, "row")} had ${lacking} in ${this.sample.names(this.columns)}, and ${this.missing === 1 ? "was" : "were"} ${outcome}.`,
    );
  }

  private readParts(row: Row): WallTime | CellProblem {
    const { columns } = this;
    const values = [0, 0, 0];
    let isComplete = true;
    for (const [part, column] of columns.entries()) {
      const value = parseAnyNumber(row[column]);
      if (value === 99 || value === -1 || (Number.isNaN(value) && isMissing(row[column]))) isComplete = false;
      else if (value >= 0 && (part === 2 || Number.isInteger(value))) values[part] = value;
      else return { column, reason: "is not a part of a time of day" };
    }
    const wall = clockTime(values[0], values[1], values[2]);
    if (Number.isNaN(wall)) return { column: columns[0], reason: "does not begin a time of day" };
    if (!isComplete) this.missing++;
    return { wall };
  }
}

/** Bare numbers are HHMM or HHMMSS by the column's longest, hours, or fractions of a day. */
function cellReader(
  sample: Sample,
  { main, clock: [column] }: TimeColumns,
  findings: Findings,
): (cell: Cell) => WallTime | undefined {
  const name = sample.table.header[column];
  const values = sample.numbers(column).filter((value) => !UNKNOWN.test(String(value)));
  const isFraction = values.some((value) => value > 0) && values.every((value) => value < 1);
  const isNamedHour = subjectOfPart(name, "hour") !== undefined;
  const isHours = (isNamedHour || main.length > 1) && values.every((value) => value <= 24);
  const isLong = (cell: Cell): boolean =>
    /^\d{5}/.test(dateText(cell)) || (parseAnyNumber(cell) > 2400 && parseAnyNumber(cell) !== 9999);
  const hasSeconds = 10 * sample.cells(column).filter(isLong).length > values.length || /ss/i.test(name.slice(-2));
  const kind = sample.kind(column);
  if (kind === "number" && (isFraction || !isHours || main.length === 1 || !isNamedHour)) {
    const reading = isFraction ? "fractions of a day" : isHours ? "hours" : hasSeconds ? "HHMMSS" : "HHMM";
    findings.warn(
      `The numbers in ${quoted(name)} were read as times of day (${reading}). Pass --date none to use one column alone.`,
    );
  }
  return (cell) => {
    const text = dateText(cell);
    const number = /^[\d.,]+(?:e-\d+)?$/i.test(text) ? Number(text.replace(",", ".")) : Number.NaN;
    if (Number.isNaN(number) || (kind === "clock" && /\./.test(text))) {
      const time = parseTimeOfDay(text);
      // A time of day may come with a dummy date.
      const stamp = time ? undefined : parseDate(text, "month-first");
      return stamp ? { wall: ((stamp.wall % DAY) + DAY) % DAY, zone: stamp.zone } : time;
    }
    const digits = hasSeconds ? number : 100 * number;
    const whole = Math.floor(digits);
    let wall = clockTime(Math.floor(whole / 1e4), Math.floor(whole / 100) % 100, whole % 100) + (digits - whole) * 1000;
    if (isFraction || isHours) wall = Math.round((number * DAY) / (isFraction ? 1 : 24));
    return wall <= DAY ? { wall } : undefined;
  };
}
