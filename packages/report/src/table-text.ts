import { formatCount } from "./format/numbers";
import { LONGEST_TITLE, shortText } from "./format/visible-text";
import { renderPhrase, wordingOf } from "./format/wording";
import type { Column, Quantity, RenderOptions, Row, TableView, Value } from "./view";

/** A table as every renderer but CSV shows it: cut to its limit, rounded and worded. */
export interface TableText {
  title: string;
  /** Its description, and which rows are shown if not all. */
  description: string;
  columns: { heading: string; numeric: boolean }[];
  rows: string[][];
  /** Where each of the rows stands in the table. */
  indexes: number[];
}

export function tableText(table: TableView, options: RenderOptions = {}): TableText {
  const cells = shownCells(table);
  const columns = shownColumns(table);
  const word = wordingOf(cells.flat(), options);
  return {
    title: shortText(table.title, LONGEST_TITLE),
    description: [renderPhrase(table.description, options), cutNotice(table)].filter(Boolean).join(" "),
    columns: columns.map(({ heading = "", type }) => ({
      heading: shortText(heading),
      numeric: type !== "text" && type !== "time",
    })),
    rows: cells.map((row) => row.map((cell, index) => word(cell, columns[index].joiner))),
    indexes: shownIndexes(table),
  };
}

export function shownCells(table: TableView): Quantity[][] {
  const columns = shownColumns(table);
  return shownIndexes(table).map((index) => columns.map((column) => cellOf(table.rows[index], column)));
}

export function rawValue(cell: Row[string]): Value {
  return typeof cell === "object" && cell !== null ? cell.value : cell;
}

function shownColumns({ columns }: TableView): Column[] {
  return columns.filter(({ heading }) => heading !== undefined);
}

function cellOf(row: Row, column: Column): Quantity {
  const cell = row[column.key];
  const format = typeof cell === "object" && cell !== null ? cell : column;
  const to = column.toKey === undefined ? undefined : (rawValue(row[column.toKey]) ?? null);
  return { ...format, value: rawValue(cell), to };
}

function shownIndexes({ rows, limit = Infinity, keepGreatest }: TableView): number[] {
  if (rows.length <= limit || keepGreatest === undefined) return [...rows.keys()].slice(0, limit);
  const sizes = rows.map((row) => Number(rawValue(row[keepGreatest]) ?? -Number.MAX_VALUE));
  const greatest = [...rows.keys()].sort((a, b) => sizes[b] - sizes[a]).slice(0, limit);
  return greatest.sort((a, b) => a - b);
}

function cutNotice({ rows, columns, limit = Infinity, keepGreatest }: TableView): string {
  if (rows.length <= limit) return "";
  const share = `${formatCount(limit)} of ${formatCount(rows.length)}`;
  if (keepGreatest === undefined) return `The first ${share}.`;
  const measure = columns.find(({ key }) => key === keepGreatest)?.heading ?? keepGreatest;
  return `The top ${share}, by ${shortText(measure).replace(/^\p{Lu}(?=\p{Ll})/u, (initial) => initial.toLowerCase())}.`;
}
