import { listNames } from "@aftershock/base";
import { LIMITS } from "../limits";
import type { ReadOptions } from "../read-options";
import { nameScore, WORD_SCORE, wordsOf } from "./column-names";
import { isMissing } from "./numbers";
import { areNumbered, ascends, timeIn, withoutPadding } from "./sequence-lines";
import { cellText, type Findings, type Row, type RowBatch, startsComment, type Table } from "./table";

/** Names of the stages of one thing, whose columns belong together row by row. */
const STAGE =
  /\b(?:start|begin|end|stop|onset|offset|open|close|finish|arriv|depart|creat|updat|resolv|from\b|to\b|in\b|out\b)/;
const NAMES_A_SEQUENCE = /^(?:trial|seq|sequence|run|session|repeat|rep|sweep|user|subject|realization)s?(?![a-z])/i;

/** The columns that are each a list of times, and what they are the times of. */
export interface Stacking {
  layout: "mark-columns" | "sequence-columns";
  columns: number[];
}

/** Finds whether the first `rows` under a header have a column for each mark or sequence, unless the options say. */
export function findStacking(
  header: string[] | undefined,
  width: number,
  rows: Row[],
  options: ReadOptions,
): Stacking | undefined {
  if (options.layout === undefined ? options.time !== undefined : !options.layout.endsWith("columns")) return undefined;
  const hasRowNumbers =
    rows.length > 1 && [0, 1].some((first) => rows.every((row, index) => cellText(row[0]) === String(first + index)));
  const length = Math.min(header?.length ?? width, LIMITS.columns);
  const columns = [...Array(length).keys()].slice(Number(hasRowNumbers));
  const layout = options.layout ?? guessLayout(header, columns, rows);
  return layout === "mark-columns" || layout === "sequence-columns" ? { layout, columns } : undefined;
}

/** The table with a row for each event. */
export function withColumnsStacked(
  table: Table,
  { layout, columns }: Stacking,
  options: ReadOptions,
  findings: Findings,
): Table {
  const { header } = table;
  const role = layout === "mark-columns" ? "mark" : "sequence";
  if (options.layout === undefined) {
    const other = findings.offer(`One column for each ${role === "mark" ? "sequence" : "mark"}`, {
      layout: role === "mark" ? "sequence-columns" : "mark-columns",
    });
    const plain = findings.offer("One event a row", { layout: "rows" });
    findings.warn(
      `Read ${listNames(columns.map((column) => header[column]))} as times, with a column for each ${role}. Pass ${other} or ${plain} if they are not.`,
    );
  }
  findings.settings.layout = layout;
  return { ...table, header: [role, "time"], hasHeader: true, freeForm: false, batches: () => stacked(table, columns) };
}

/** Every column must ascend over a range like the others'. Uneven lengths or numbered names then settle it. */
function guessLayout(header: string[] | undefined, columns: number[], rows: Row[]): ReadOptions["layout"] {
  const names = columns.map((column) => header?.[column] ?? "");
  const isTaken = (name: string): boolean =>
    nameScore(name, "time") > WORD_SCORE || STAGE.test(wordsOf(name).join(" "));
  if (columns.length < 2 || rows.length < 3 || names.some(isTaken)) return "rows";
  const lists: number[][] = [];
  for (const column of columns) {
    const cells = withoutPadding(rows.map((row) => row[column]));
    const times = cells.map(timeIn).filter((time) => !Number.isNaN(time));
    // A row of units or a spoilt cell does not change what the column is.
    if (cells.length - times.length > Math.min(times.length / 2, 1 + rows.length / 50)) return "rows";
    if (!ascends(times) || (times.length > 3 && 2 * new Set(times).size <= times.length)) return "rows";
    if (times.length > 0) lists.push(times);
  }
  const isRagged = new Set(lists.map(({ length }) => length)).size > 1;
  const overlap = (times: number[]): boolean =>
    lists.some(
      (other) => other !== times && other[0] <= times[times.length - 1] && times[0] <= other[other.length - 1],
    );
  const isNumbered = areNumbered(names) && names.every((name) => nameScore(name, "time") === 0 || /spike/i.test(name));
  if (lists.length < 2 || 2 * lists.filter(overlap).length <= lists.length || !(isRagged || isNumbered)) return "rows";
  return names.every((name) => NAMES_A_SEQUENCE.test(name)) ? "sequence-columns" : "mark-columns";
}

async function* stacked(table: Table, columns: number[]): AsyncIterable<RowBatch> {
  const { header } = table;
  for await (const { rows, lines, origin } of table.batches()) {
    const batch: RowBatch = { rows: [], lines: [], origin };
    const add = (row: Row | string, index: number): void => {
      batch.rows.push(row);
      batch.lines.push(lines[index]);
    };
    for (const [index, row] of rows.entries()) {
      if (typeof row === "string") add(row, index);
      else if (startsComment(row) || String(row[0]).startsWith("```")) continue;
      else if (withoutPadding(row).length > header.length)
        add("the row has more cells than the table has columns", index);
      else for (const column of columns) if (!isMissing(row[column])) add([header[column], row[column]], index);
    }
    yield batch;
  }
}
