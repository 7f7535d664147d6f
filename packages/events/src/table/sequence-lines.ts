import { InputError } from "@aftershock/base";
import type { ReadOptions } from "../read-options";
import { isValue, kindOf, parseAnyDate } from "./cell-kinds";
import { isMissing, parseAnyNumber } from "./numbers";
import {
  type Cell,
  cellText,
  type Findings,
  type Row,
  type RowBatch,
  startsComment,
  type Table,
  type TableFile,
} from "./table";

/** How the lines of a file that has one sequence on each are made up. */
export interface SequenceLines {
  /** Whether the first line only numbers the columns, as "t1,t2,t3" does. */
  hasHeader: boolean;
  /** Whether each line begins with the name of its sequence. */
  hasNames: boolean;
  /** Whether the lines only wrap one list of times. */
  isOneList?: boolean;
  /** False where the lines could just as well be rows of a table. */
  isSure: boolean;
}

/** A number, or the milliseconds of a date; NaN for anything else. */
export function timeIn(cell: Cell): number {
  const number = parseAnyNumber(cell);
  return Number.isNaN(number) && kindOf(cell) === "date" ? (parseAnyDate(cell)?.wall ?? Number.NaN) : number;
}

/** The cells up to the last that holds something. */
export function withoutPadding(cells: Cell[]): Cell[] {
  return cells.slice(0, cells.findLastIndex((cell) => !isMissing(cell)) + 1);
}

export function ascends(times: number[]): boolean {
  return times.every((time, index) => time >= (times[index - 1] ?? time));
}

/** Whether names differ only in their numbers, as "neuron 1" and "neuron 2" do. */
export function areNumbered(names: string[]): boolean {
  const stems = new Set(names.map((name) => name.replace(/\d+/g, "")));
  return stems.size === 1 && new Set(names).size === names.length;
}

/** Only so much of a long line is looked at. */
const CELLS_FOR_LAYOUT = 200;
const MOST_TITLES = 10;

const isFence = ([first]: Row): boolean => typeof first === "string" && first.startsWith("```");

/** Finds whether the first rows are sequences of times, one a line. With `layout` given, it only finds how. */
export function findSequenceLines(head: Row[], { layout, header, time }: ReadOptions): SequenceLines | undefined {
  if (layout === "list") return { hasHeader: header === "yes", hasNames: false, isOneList: true, isSure: true };
  const isGiven = layout === "sequence-lines";
  if (!isGiven && (layout !== undefined || time !== undefined)) return undefined;
  const all = head
    .filter((row) => !startsComment(row) && !isFence(row))
    .map(withoutPadding)
    .filter((row) => row.length > 0);
  const top = all.slice(0, MOST_TITLES).findIndex((row) => row.some(isValue));
  if (top < 0) return undefined;
  const names = (all[top - 1] ?? []).map(cellText);
  const countsColumns =
    top === 0 && isMissing(all[0][0]) && all[0].slice(1).every((cell, index) => cellText(cell) === String(index));
  const lines = all.slice(top + Number(top === 0 && (header ? header === "yes" : countsColumns)));
  const hasHeader =
    lines.length < all.length - top || (names.length > 1 && lines.every(({ length }) => length <= names.length + 1));
  if (!isGiven && hasHeader && top > 0 && !(names.length > 2 && areNumbered(names.slice(1)))) return undefined;
  const firsts = lines.map((line) => line[0]);
  const hasNames =
    firsts.every((cell) => !isValue(cell)) ||
    (lines.length > 2 &&
      firsts.every(
        (cell, line) =>
          Number.isInteger(parseAnyNumber(cell)) && parseAnyNumber(cell) === parseAnyNumber(firsts[0]) + line,
      )) ||
    (hasHeader && (top === 0 || !areNumbered(names)));
  if (isGiven) return { hasHeader, hasNames, isSure: true };
  if (hasNames && new Set(firsts).size < firsts.length) return undefined;
  const sequences: number[][] = [];
  let unsorted = 0;
  let spoilt = 0;
  for (const line of lines) {
    const cells = line.slice(Number(hasNames), CELLS_FOR_LAYOUT).map(timeIn);
    const times = cells.filter((value) => !Number.isNaN(value));
    // One spoilt cell is a bad row, and no reason to take the lines for a table.
    spoilt += cells.length - times.length;
    if (spoilt > 1 + lines.length / 20 || (!ascends(times) && ++unsorted > lines.length / 20)) return undefined;
    sequences.push(times);
  }
  const isRagged = new Set(lines.map(({ length }) => length)).size > 1;
  const longest = Math.max(...sequences.map(({ length }) => length));
  if (sequences.length < 2 || longest < 3 || !couldBeSequences(sequences, longest, isRagged)) return undefined;
  const isWrapped =
    !hasNames && !hasHeader && longest > 3 && lines.slice(1, -1).every(({ length }) => length === lines[0].length);
  if (isWrapped && lines.length > 2 && ascends(sequences.flat()))
    return { hasHeader, hasNames, isOneList: true, isSure: true };
  // A table is nearly always sorted by one of its columns, and sequences hardly ever are.
  const isSorted = (place: number): boolean => {
    const column = sequences.map((times) => times[place]);
    return column[0] !== column.at(-1) && (ascends(column) || ascends(column.toReversed()));
  };
  const isTableLike = !isRagged && (hasHeader || longest <= 6) && sequences[0].some((_, place) => isSorted(place));
  return isTableLike && hasHeader ? undefined : { hasHeader, hasNames, isSure: !isTableLike };
}

/** The columns of a table ascend along its rows only by chance, or because each has a range or a kind of its own. */
function couldBeSequences(sequences: number[][], longest: number, isRagged: boolean): boolean {
  let chance = 1;
  for (const times of sequences) for (let count = new Set(times).size; count > 1; count--) chance /= count;
  if (chance > (isRagged ? 0.05 : 1e-4)) return false;
  const columns = Array.from({ length: longest }, (_, place) => sequences.flatMap((times) => times[place] ?? []));
  const full = columns.filter((column) => column.length >= 3 && column.some((time) => time !== 0));
  const whole = full.filter((column) => column.every(Number.isInteger)).length;
  const fractional = sequences.flat().filter((time) => !Number.isInteger(time)).length;
  if (whole > 0 && whole < full.length && 3 * fractional > sequences.flat().length && longest <= 8 && !isRagged)
    return false;
  if (longest > 8 || new Set(sequences.map(({ length }) => length)).size > 2) return true;
  const overlaps = columns.slice(1).filter((column, place) => Math.min(...column) < Math.max(...columns[place]));
  return 2 * overlaps.length >= longest - 1 && (isRagged || 2 * overlaps.length > longest - 1);
}

/** The lines as a table with a row for each event. */
export function linesAsTable(file: TableFile, lines: SequenceLines, options: ReadOptions, findings: Findings): Table {
  if (!lines.isSure) {
    const asLines = findings.offer("One sequence a line", { layout: "sequence-lines" });
    const asRows = findings.offer("One event a row", { layout: "rows" });
    throw new InputError(
      `${file.name} has no header, and the values rise along every line. Pass ${asLines} if each line is a sequence of times, or ${asRows} with --time if it is one event.`,
    );
  }
  const batches = (): AsyncIterable<RowBatch> => sequenceRows(file.batches(), lines);
  findings.settings.header = lines.hasHeader ? "yes" : "no";
  findings.settings.layout = lines.isOneList ? "list" : "sequence-lines";
  if (lines.isOneList) {
    if (options.layout === undefined) {
      const asLines = findings.offer("One sequence a line", { layout: "sequence-lines" });
      findings.warn(
        `The values rise from line to line, and were read as one list of times. Pass ${asLines} if each line is a sequence.`,
      );
    }
    return { ...file, format: "List of times", header: ["column 1"], hasHeader: false, batches };
  }
  if (options.layout === undefined) {
    const asRows = findings.offer("One event a row", { layout: "rows" });
    findings.warn(
      `The values rise along every line, so each line was read as one sequence of times${lines.hasNames ? ", named by its first cell" : ""}. Pass ${asRows} if it is one event.`,
    );
  }
  return { ...file, header: ["sequence", "time"], hasHeader: true, batches, declared: { isNumbered: !lines.hasNames } };
}

/** A row for each time on each line: of its sequence and itself, or in one list of itself alone. */
async function* sequenceRows(
  batches: AsyncIterable<RowBatch>,
  { hasHeader, hasNames, isOneList }: SequenceLines,
): AsyncIterable<RowBatch> {
  let count = 0;
  let isHeaderAhead = hasHeader;
  for await (const { rows, lines, origin } of batches) {
    const batch: RowBatch = { rows: [], lines: [], origin };
    for (const [index, row] of rows.entries()) {
      const cells =
        typeof row === "string" ? [row] : row.filter((cell, place) => (hasNames && place === 0) || !isMissing(cell));
      if (typeof row !== "string") {
        if (startsComment(row) || isFence(row) || row.every(isMissing)) continue;
        const isAbove = count === 0 && (isHeaderAhead || !row.some(isValue));
        isHeaderAhead = false;
        if (isAbove) continue;
        count++;
      }
      const sequence = hasNames ? cellText(cells[0]).replace(/:$/, "") : String(count - 1);
      const events =
        typeof row === "string"
          ? [row]
          : cells.slice(Number(hasNames)).map((cell) => (isOneList ? [cell] : [sequence, cell]));
      for (const event of events) {
        batch.rows.push(event);
        batch.lines.push(lines[index]);
      }
    }
    yield batch;
  }
}
