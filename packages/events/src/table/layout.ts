import { counted, InputError } from "@aftershock/base";
import { LIMITS } from "../limits";
import type { ReadOptions } from "../read-options";
import { isValue } from "./cell-kinds";
import { findColumn, NAMED_ROLES, nameScore, WORD_SCORE } from "./column-names";
import { findSequenceLines, linesAsTable, type SequenceLines } from "./sequence-lines";
import { findStacking, type Stacking, withColumnsStacked } from "./stacked-columns";
import {
  cellText,
  type Findings,
  isBlank,
  type Row,
  type RowBatch,
  startsComment,
  type Table,
  type TableFile,
} from "./table";

/** Rows enough to see past the longest preambles. */
export const LAYOUT_ROWS = 300;

/** Where a table begins among rows that may start with titles and comments. */
export interface Layout {
  header?: string[];
  /** The index of the header row, or with no header that of the first row of data. */
  top: number;
  width: number;
  /** Where the rows are no table, but one sequence each. */
  sequenceLines?: SequenceLines;
  /** Where each column is a list of times. */
  stacking?: Stacking;
  /** The options under which the layout was found. */
  options: ReadOptions;
  /** Whether the header names a time column. */
  named: boolean;
  /** The share of rows from `top` on that have the table's width, and the share of their cells that hold values. */
  regularity: number;
  values: number;
}

const filled = (row: Row): number => row.filter((cell) => !isBlank(cell)).length;

export function findLayout(rows: Row[], options: ReadOptions): Layout {
  const uncommented = rows.filter((row) => !startsComment(row));
  // Where every row of data begins with "#", as ticket numbers and hashtags do, it marks no comment.
  const hasComments = uncommented.some((row) => row.some(isValue)) || !rows.some((row) => row.slice(1).some(isValue));
  const isComment = (row: Row): boolean => hasComments && startsComment(row);
  const body = rows.filter((row) => !isComment(row) && row.some(isValue));
  const late = body.slice(body.length >> 1).slice(-20);
  const width = commonest((late.length > 0 ? body : uncommented).map((row) => row.length)) ?? 1;
  const valueColumns = Array.from({ length: Math.min(width, LIMITS.columns) }, (_, column) => column).filter(
    (column) => 2 * late.filter((row) => isValue(row[column])).length >= Math.max(1, late.length),
  );
  const usuallyFilled = commonest(late.map(filled)) ?? width;
  const isData = (row: Row): boolean =>
    !isComment(row) &&
    2 * valueColumns.filter((column) => isValue(row[column])).length >= Math.max(1, valueColumns.length) &&
    2 * filled(row) > usuallyFilled;

  const headerScore = (row: Row): number => {
    const names = namesIn(row);
    const count = names.filter(Boolean).length;
    if (2 * count < usuallyFilled || (width > 1 && names.length < 2)) return 0;
    if (
      2 * names.filter(isValue).length >= count &&
      names.some((name, column) => isValue(name) && valueColumns.includes(column))
    )
      return 0;
    // A first event with a date and two words has more text than values, but has them where all the others do.
    if (valueColumns.length > 0 && valueColumns.every((column) => isValue(names[column]))) return 0;
    const isGiven =
      options.time !== undefined && !/^\d+$/.test(options.time) && findColumn(names, options.time) !== undefined;
    const time = isGiven
      ? 1000
      : Math.max(...names.map((name) => (name.split(" ").length > 4 ? 0 : nameScore(name, "time"))));
    const fits = names.length === width || (names.length === width + 1 && isComment([names[0]]));
    const known = names.filter((name) => NAMED_ROLES.some((role) => nameScore(name, role) > WORD_SCORE)).length;
    const isLastComment =
      row === rows[firstData - 1] && !names.some((name) => /[:=]/.test(name) || name.split(" ").length > 3);
    const namesColumns = known >= 2 || (isLastComment && (known > 0 || (names.length === width && width > 2)));
    if (isComment(row) && !(fits && (time > (width === 1 ? WORD_SCORE : 0) || (width > 1 && namesColumns)))) return 0;
    if (time === 0) return names.length >= width - 1 ? count / (count + 1) : 0;
    return 1 + known + Number(fits) + Math.min(count, width) / width;
  };

  const firstData = Math.max(0, rows.findIndex(isData));
  let top = firstData;
  let best = 0;
  if (options.header !== "no") {
    // Lines such as "Exported,2024-01-01" look like data, so a header that names a time may also come after some.
    for (const [index, row] of rows.slice(0, body.length > 0 ? firstData + 30 : 30).entries()) {
      const isLate = index > firstData && body.length > 0;
      const score = isLate && (isComment(row) || row.some(isValue)) ? 0 : headerScore(row);
      const isBetter = isLate ? score > Math.max(best, 2) && rows.slice(index + 1).some(isData) : score > best;
      if (isBetter || (score > 0 && score === best && width === 1 && index < firstData)) [top, best] = [index, score];
    }
  }
  const hasHeader = best > 0 || (options.header === "yes" && rows.length > 0);
  const table = rows.slice(top).filter((row, index) => index === 0 || !isComment(row));
  const cells = table
    .slice(Number(hasHeader))
    .slice(-30)
    .flat()
    .filter((cell) => !isBlank(cell));
  const header = hasHeader ? withRowNames(namesIn(rows[top]), body, width) : undefined;
  return {
    header,
    top,
    width,
    sequenceLines: findSequenceLines(rows, options),
    stacking: findStacking(header, width, table.slice(Number(hasHeader)), options),
    options,
    named: best >= 1,
    regularity: table.filter((row) => row.length === width).length / Math.max(1, table.length),
    values: cells.filter(isValue).length / Math.max(1, cells.length),
  };
}

/** The table that begins at `layout`, given the first rows of `batches` in which that was found. */
export function laidOut(
  file: TableFile,
  head: { rows: Row[]; lines: number[] },
  layout: Layout,
  findings: Findings,
): Table {
  if (head.rows.length === 0) throw new InputError(`${file.name} is empty.`);
  if (layout.sequenceLines) return linesAsTable(file, layout.sequenceLines, layout.options, findings);
  const names = layout.header ?? [];
  const width = layout.header ? names.length : layout.width;
  checkWidth(file.name, width);
  const titles = head.rows.slice(0, layout.top).filter((row) => !startsComment(row)).length;
  if (titles > 0) {
    findings.warn(
      `Passed over ${counted(titles, file.unit)} of text above the table, which begins at ${file.unit} ${head.lines[layout.top]}.`,
    );
  }
  findings.settings.header = layout.header ? "yes" : "no";
  const firstLine = head.lines[layout.top] + (layout.header ? 1 : 0);
  const table = {
    ...file,
    header: Array.from({ length: width }, (_, column) => names[column] || `column ${column + 1}`),
    hasHeader: layout.header !== undefined,
    freeForm: true,
    batches: () => fromLine(file.batches(), firstLine),
  };
  return layout.stacking ? withColumnsStacked(table, layout.stacking, layout.options, findings) : table;
}

export async function* fromLine(batches: AsyncIterable<RowBatch>, firstLine: number): AsyncIterable<RowBatch> {
  for await (const { rows, lines } of batches) {
    const from = lines.findIndex((line) => line >= firstLine);
    if (from >= 0) yield from === 0 ? { rows, lines } : { rows: rows.slice(from), lines: lines.slice(from) };
  }
}

export function checkWidth(name: string, width: number): void {
  if (width <= LIMITS.columns) return;
  throw new InputError(
    `${name} has more than ${counted(LIMITS.columns, "column")}, which is the limit. Keep one event a row, and only the columns you need.`,
  );
}

function namesIn(row: Row): string[] {
  const names = row.slice(0, LIMITS.columns + 1).map((cell) => cellText(cell).replace(/\s+/g, " "));
  if (!startsComment(row)) return names;
  const first = names[0].replace(/^(?:#+|\/\/|%+|--|;) ?/, "");
  return first === "" ? names : [first, ...names.slice(1)];
}

/** R leaves the column of row names out of the header, and NumPy sets the comment sign apart from it. */
function withRowNames(names: string[], body: Row[], width: number): string[] {
  if (names.length === width + 1 && /^[#%]$/.test(names[0])) return names.slice(1);
  const counts = body.length > 1 && body.every((row, index) => cellText(row[0]) === String(index + 1));
  return counts && names.length === width - 1 ? ["", ...names] : names;
}

/** The value that occurs most often; among equals, the one that got there last. */
function commonest(values: number[]): number | undefined {
  const counts = new Map<number, number>();
  let best: number | undefined;
  for (const value of values) {
    counts.set(value, (counts.get(value) ?? 0) + 1);
    if (best === undefined || (counts.get(value) ?? 0) >= (counts.get(best) ?? 0)) best = value;
  }
  return best;
}
