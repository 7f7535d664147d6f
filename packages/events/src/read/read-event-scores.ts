import { InputError, listNames, quoted } from "@aftershock/base";
import type { DataSource } from "../event-data";
import { FENCE } from "../formats/lines";
import { openFiles } from "../formats/open-files";
import { keyOf } from "../table/column-names";
import { findDecimal, NumberColumn } from "../table/numbers";
import { type Cell, cellText, Findings, firstRows, isBlank, startsComment, type Table } from "../table/table";
import { gatherSources } from "./sources";

/** Another program's log-likelihood of each event, as columns in the order of its file. */
export interface ScoreFile {
  name: string;
  /** Where each row lies, such as "line 12". */
  placeOf(row: number): string;
  sequence: string[];
  index: number[];
  /** A number, or the text of a date. */
  time: (number | string)[];
  /** Absent where the file has no such column, as for events without marks. */
  mark?: string[];
  /** Positions included, if the file scores them. */
  logLikelihood: number[];
  spaceLogLikelihood?: number[];
}

const REQUIRED = ["sequence", "index", "time", "log_likelihood"];
const SAMPLE_ROWS = 1000;

/**
 * Reads a table with the columns sequence, index, time, mark and log_likelihood, and perhaps space_log_likelihood, in
 * any format that events are read from. Throws an `InputError` that names the line of a cell that cannot be read.
 */
export async function readEventScores(source: string | DataSource): Promise<ScoreFile> {
  const { groups } = await gatherSources(source);
  const table = await openFiles(groups[0], {}, new Findings());
  const { name, unit } = table;
  if (groups.length > 1) throw new InputError(`${name} is one of several files. Give one file of scores.`);
  const columns = findColumns(table);
  const { rows: sample } = await firstRows(table.batches(), SAMPLE_ROWS);
  const numbers = new NumberColumn(findDecimal(sample.map((row) => row[columns.log_likelihood])));
  const lines: number[] = [];
  const file: ScoreFile = {
    name,
    placeOf: (row) => `${unit} ${lines[row]}`,
    sequence: [],
    index: [],
    time: [],
    logLikelihood: [],
    ...(columns.mark >= 0 && { mark: [] }),
    ...(columns.space_log_likelihood >= 0 && { spaceLogLikelihood: [] }),
  };
  for await (const batch of table.batches()) {
    for (const [place, row] of batch.rows.entries()) {
      const where = `${name}, ${unit} ${batch.lines[place]}`;
      if (typeof row === "string") throw new InputError(`${where}: ${row}`);
      const isHeader = keyOf(cellText(row[columns.log_likelihood])) === keyOf("log_likelihood");
      const isAside = startsComment(row) || cellText(row[0]).startsWith(FENCE);
      if (row.every(isBlank) || isHeader || (isAside && isBlank(row[columns.log_likelihood]))) continue;
      const numberIn = (column: keyof typeof columns, isValid: (value: number) => boolean, wanted: string): number => {
        const cell: Cell = row[columns[column]];
        const value = numbers.read(cell);
        if (isValid(value)) return value;
        throw new InputError(`${where}: ${quoted(cellText(cell))} in column "${column}" is not ${wanted}.`);
      };
      const time = numbers.read(row[columns.time]);
      lines.push(batch.lines[place]);
      file.sequence.push(cellText(row[columns.sequence]));
      file.index.push(numberIn("index", (value) => Number.isInteger(value) && value >= 0, "a whole number from 0"));
      file.time.push(Number.isFinite(time) ? time : cellText(row[columns.time]));
      file.mark?.push(cellText(row[columns.mark]));
      file.logLikelihood.push(numberIn("log_likelihood", Number.isFinite, "a finite number"));
      file.spaceLogLikelihood?.push(numberIn("space_log_likelihood", Number.isFinite, "a finite number"));
    }
  }
  if (lines.length === 0) throw new InputError(`${name} holds no scores.`);
  return file;
}

function findColumns({ name, header }: Table) {
  const keys = header.map(keyOf);
  const missing = REQUIRED.filter((column) => !keys.includes(keyOf(column)));
  if (missing.length > 0) {
    throw new InputError(
      `${name} is neither a model file nor a file of scores, since it has no column ${listNames(missing)}. Such a file ` +
        'has the columns sequence, index, time, mark and log_likelihood, as "evaluate --events-out" writes them.',
    );
  }
  const placeOf = (column: string): number => {
    const place = keys.indexOf(keyOf(column));
    if (place === keys.lastIndexOf(keyOf(column))) return place;
    throw new InputError(`${name} has two columns named "${column}".`);
  };
  return {
    sequence: placeOf("sequence"),
    index: placeOf("index"),
    time: placeOf("time"),
    mark: placeOf("mark"),
    log_likelihood: placeOf("log_likelihood"),
    space_log_likelihood: placeOf("space_log_likelihood"),
  };
}
