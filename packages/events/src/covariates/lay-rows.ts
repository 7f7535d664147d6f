import { counted, InputError } from "@aftershock/base";
import type { Clock, CovariateTable, TimeSpan } from "../event-log";
import type { Findings } from "../table/table";
import { describeTime, LocalCalendar } from "../time/calendar";
import { UNIT_MILLISECONDS } from "../time/clock";

export interface CovariateRow {
  start: number;
  /** Where the table has a column for it. */
  end?: number;
  /** Empty in a row that stands for a hole. */
  cells: (number | string)[];
  line: number;
}

interface Source {
  name: string;
  /** What a row of the file is called: "line", or "row". */
  unit: string;
  clock: Clock;
}

type Laid = Pick<CovariateTable, "end" | "holdsOn"> & { rows: CovariateRow[] };

/** A table has a row at every step if this share of its steps are alike, as months of 28 and 31 days are. */
const REGULAR = { share: 0.7, tolerance: 0.12, leastRows: 4 };

/** Puts rows in order and finds where the last ends. Rows that overlap are refused, and holes draw a warning. */
export function layRows(given: CovariateRow[], source: Source, findings: Findings): Laid {
  const rows = withoutRepeats(
    given.toSorted((left, right) => left.start - right.start),
    source,
  );
  return rows[0].end === undefined ? layStarts(rows, source, findings) : laySpans(rows, source, findings);
}

function withoutRepeats(sorted: CovariateRow[], source: Source): CovariateRow[] {
  const rows: CovariateRow[] = [];
  for (const [index, row] of sorted.entries()) {
    const before = rows.at(-1);
    const repeatedHour = before?.start === row.start ? hourRepeatedAfter(row.start, source.clock) : undefined;
    if (before?.start !== row.start) rows.push(row);
    else if (repeatedHour !== undefined && row.end === undefined && !(sorted[index + 1]?.start <= repeatedHour)) {
      rows.push({ ...row, start: repeatedHour });
    } else if (before.end !== row.end || before.cells.join("\0") !== row.cells.join("\0")) {
      // When the clocks go forward, the hour that they skip reads as the one after it.
      if (!followsSkippedHour(row.start, source.clock)) throw overlap(before, row, source);
      rows[rows.length - 1] = row;
    }
  }
  return rows;
}

/** When the clocks go back, the time an hour later that reads the same. */
function hourRepeatedAfter(time: number, clock: Clock): number | undefined {
  if (clock.kind !== "date") return undefined;
  const calendar = new LocalCalendar(clock);
  const unit = UNIT_MILLISECONDS[clock.unit];
  const later = Math.round(time * unit + UNIT_MILLISECONDS.hour) / unit;
  return calendar.wallAt(later) === calendar.wallAt(time) ? later : undefined;
}

function followsSkippedHour(time: number, clock: Clock): boolean {
  if (clock.kind !== "date") return false;
  const calendar = new LocalCalendar(clock);
  const earlier = time - UNIT_MILLISECONDS.hour / UNIT_MILLISECONDS[clock.unit];
  return calendar.wallAt(time) - calendar.wallAt(earlier) > 1.25 * UNIT_MILLISECONDS.hour;
}

function overlap(first: CovariateRow, second: CovariateRow, { name, unit, clock }: Source): InputError {
  return new InputError(
    `${name}: ${unit}s ${first.line} and ${second.line} overlap, since both give values for ${describeTime(second.start, clock)}. ` +
      "One table serves all sequences, and needs one row for each time.",
  );
}

function layStarts(rows: CovariateRow[], source: Source, findings: Findings): Laid {
  const steps = rows.slice(1).map(({ start }, index) => start - rows[index].start);
  const last = rows[rows.length - 1].start;
  const usual = steps.toSorted((left, right) => left - right)[(steps.length - 1) >> 1];
  const alike = steps.filter((step) => Math.abs(step - usual) <= REGULAR.tolerance * usual);
  if (rows.length < REGULAR.leastRows || alike.length < REGULAR.share * steps.length) {
    return { rows, end: last + steps.reduce((longest, step) => Math.max(longest, step), 0), holdsOn: true };
  }
  const holes = steps.flatMap((step, index) =>
    step > 1.5 * usual ? { start: stepAfter(rows[index].start, usual, source.clock), end: rows[index + 1].start } : [],
  );
  warnOfHoles(holes, "The values of the row before were taken to hold there.", source, findings);
  return { rows, end: stepAfter(last, usual, source.clock) };
}

/** Days and months differ in length, so they are stepped by the calendar. */
function stepAfter(time: number, step: number, clock: Clock): number {
  if (clock.kind !== "date") return time + step;
  const calendar = new LocalCalendar(clock);
  const days = (step * UNIT_MILLISECONDS[clock.unit]) / UNIT_MILLISECONDS.day;
  if (days < 0.9) return time + step;
  const wall = new Date(calendar.wallAt(time));
  const months = days > 27.5 && wall.getUTCDate() === 1 ? Math.round(days / 30.44) : 0;
  if (months > 0) return calendar.timeAt(wall.setUTCMonth(wall.getUTCMonth() + months));
  return calendar.timeAt(wall.setUTCDate(wall.getUTCDate() + Math.round(days)));
}

function laySpans(given: CovariateRow[], source: Source, findings: Findings): Laid {
  const slack = source.clock.kind === "date" ? 0.5 / UNIT_MILLISECONDS[source.clock.unit] : 1e-9;
  const endOf = endReader(given, source.clock, slack);
  const rows: CovariateRow[] = [];
  const holes: TimeSpan[] = [];
  for (const [index, row] of given.entries()) {
    rows.push(row);
    const next = given[index + 1];
    const end = endOf(row);
    if (next && end > next.start + slack) throw overlap(row, next, source);
    if (!next || end >= next.start - slack) continue;
    holes.push({ start: end, end: next.start });
    if (end === row.start) rows.pop();
    rows.push({ start: end, cells: [], line: row.line });
  }
  const advice = "The usual values stand in there. If nothing was going on then, add rows that say so.";
  warnOfHoles(holes, advice, source, findings);
  return { rows, end: endOf(given[given.length - 1]) };
}

/** People write "1 March to 7 March, 8 March to …" as often as "1 March to 8 March, 8 March to …". */
function endReader(rows: CovariateRow[], clock: Clock, slack: number): (row: CovariateRow) => number {
  const asWritten = ({ start, end = start }: CovariateRow): number => end;
  const meeting = (endOf: (row: CovariateRow) => number): number =>
    rows.filter((row, index) => Math.abs(endOf(row) - rows[index + 1]?.start) <= slack).length;
  const steps =
    clock.kind === "date"
      ? (["second", "minute", "day"] as const).map((unit) => UNIT_MILLISECONDS[unit] / UNIT_MILLISECONDS[clock.unit])
      : [1];
  const inclusive = steps.map((step) => (row: CovariateRow) => stepAfter(asWritten(row), step, clock));
  return inclusive.reduce((best, endOf) => (meeting(endOf) > meeting(best) ? endOf : best), asWritten);
}

function warnOfHoles(holes: TimeSpan[], consequence: string, { name, clock }: Source, findings: Findings): void {
  if (holes.length === 0) return;
  const { start, end } = holes.reduce((longest, hole) =>
    hole.end - hole.start > longest.end - longest.start ? hole : longest,
  );
  const span = `from ${describeTime(start, clock)} to ${describeTime(end, clock)}`;
  const which = holes.length === 1 ? `a hole ${span}` : `${counted(holes.length, "hole")}, the longest ${span}`;
  findings.warn(`${name} has ${which}, where rows are missing. ${consequence}`);
}
