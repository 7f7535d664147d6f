import { InputError } from "@aftershock/base";
import { type EventLog, type GrowingData, type ReadOptions, readAppended } from "@aftershock/events";
import type { Workspace } from "../compute/workspace";
import { loadGrowing, newestVersion } from "./growing-dataset";
import { type LineCursor, parseCursor, withEarlierTies } from "./line-cursor";
import { withIdColumn } from "./released-ids";

/** The events of some lines of a log, in the dataset's terms. */
export interface ReadLines {
  log?: EventLog;
  /** How many of them are copies of earlier lines: see `withEarlierTies`. */
  repeats: number;
  namesIds: boolean;
}

const SEPARATOR = /[,;\t|]/;
const USUAL_TIME_NAMES = ["time", "timestamp", "date", "datetime"];

interface LinesRequest {
  datasetId: string;
  lines: string[];
  cursor?: string;
  options: ReadOptions;
  allNew: boolean;
}

export async function readLinesTask(
  { datasetId, lines, options, allNew, ...request }: LinesRequest,
  workspace: Workspace,
): Promise<{ arrival: ReadLines; cursor: string; warnings: string[] }> {
  const cursor = request.cursor === undefined ? undefined : parseCursor(request.cursor);
  const { recent = [] } = cursor ?? {};
  const dataset = await datasetToReadFor(workspace, datasetId, options);
  const { header, rows } = splitOffHeader(lines, cursor, dataset, options);
  const { log, warnings } = rows.length > 0 ? await readRows(rows, header, dataset, options) : { warnings: [] };
  const tied = log && !allNew ? withEarlierTies(log, recent) : { log, repeats: 0, recent };
  const namesIds = options.eventId !== undefined && options.eventId !== "none";
  return {
    arrival: { log: tied.log, repeats: tied.repeats, namesIds },
    cursor: JSON.stringify({ header, recent: tied.recent } satisfies LineCursor),
    warnings,
  };
}

/** Most lines read alike whatever the latest events are, so the last listed version serves, and it stays in memory. */
async function datasetToReadFor(workspace: Workspace, datasetId: string, options: ReadOptions): Promise<GrowingData> {
  const newest = await newestVersion(workspace, datasetId);
  const where = { datasetId_number: { datasetId, number: newest.number - newest.foldedVersions - 1 } };
  const listed = newest.listed ? newest : await workspace.store.db.datasetVersion.findUniqueOrThrow({ where });
  const settled = await loadGrowing(workspace, listed);
  const { gap, count, year } = { ...settled.report?.columns, ...settled.options, ...options };
  const goesOnFromLast =
    [gap, count, year].some((each) => each !== undefined && each !== "none") ||
    settled.report?.settings.layout === "sequence-lines" ||
    (listed.sequenceCount === 1 && newest.sequenceCount > 1);
  return withIdColumn(workspace, newest, goesOnFromLast ? await loadGrowing(workspace, newest) : settled);
}

/** A header has a cell with the name of the column of times, and no value. It comes again when a log is rotated. */
function splitOffHeader(
  lines: string[],
  cursor: LineCursor | undefined,
  { report }: GrowingData,
  options: ReadOptions,
): { header?: string; rows: string[] } {
  const plain = (cell: string): string => cell.replace(/["']/g, "").trim().toLowerCase();
  const known = (report?.header ?? []).map(plain);
  const stated = [options.time, report?.columns.time, report?.columns.gap].flatMap((name) => name?.split("+")[0] ?? []);
  const isHeader = (line: string, isFirst: boolean): boolean => {
    if (options.header === "no" || /^\s*[{[]/.test(line)) return false;
    if (isFirst && options.header === "yes") return true;
    const isSpaced = !SEPARATOR.test(line) && (isFirst || line.trim().split(/\s+/).length === known.length);
    const cells = line.split(isSpaced && known.length > 1 ? /\s+/ : SEPARATOR).map(plain);
    const names = [...stated.map(plain).filter((name) => !/^\d+$/.test(name)), ...(isFirst ? USUAL_TIME_NAMES : [])];
    const hasValue = cells.some((cell) => /^-?\d/.test(cell) && !known.includes(cell));
    return !hasValue && cells.some((cell) => names.includes(cell));
  };
  let header = cursor?.header;
  const rows: string[] = [];
  for (const [index, line] of lines.filter((each) => each.trim() !== "").entries()) {
    if (line === header) continue;
    if (!isHeader(line, !cursor && index === 0)) rows.push(line);
    else if (rows.length > 0)
      throw new InputError("A new header must be the first of the lines that are sent together.");
    else header = line;
  }
  return { header, rows };
}

/** A few lines, or one damaged line, may look like another layout, so nothing about it is left to be detected. */
async function readRows(
  rows: string[],
  ownHeader: string | undefined,
  dataset: GrowingData,
  options: ReadOptions,
): Promise<{ log?: EventLog; warnings: string[] }> {
  const { header, layout } = /^\s*\{/.test(rows[0]) ? { layout: {} } : layoutOf(ownHeader, dataset, options);
  const text = `${(header === undefined ? rows : [header, ...rows]).join("\n")}\n`;
  const stated: ReadOptions = { ...options, ...layout, encoding: "utf-8", skipBadRows: false };
  const source = { bytes: Buffer.from(text), name: "The input" };
  const { log, report, warnings } = await readAppended(dataset, source, stated);
  // A file may begin with a title or end with a total, which its reader passes over. Here each line must be a row.
  if (report && report.rows.read < rows.length) throw new InputError("It is not a row of the dataset's columns.");
  if (dataset.report && ownHeader === undefined && warnings.some((warning) => warning.includes("for its content"))) {
    throw new InputError("It lacks a column that the dataset has. If that has another name, pass --time or --mark.");
  }
  return { log, warnings };
}

/** Rows with no header of their own get the first file's. */
function layoutOf(
  header: string | undefined,
  { report }: GrowingData,
  options: ReadOptions,
): { header?: string; layout: ReadOptions } {
  const delimiter = options.delimiter ?? header?.match(SEPARATOR)?.[0] ?? report?.settings.delimiter ?? ",";
  if (header !== undefined) return { header, layout: { delimiter, header: "yes" } };
  if (!report || report.settings.header === "no" || !SEPARATOR.test(delimiter))
    return { layout: { delimiter, header: "no" } };
  const names = report.header.map((name) => `"${name.replaceAll('"', '""')}"`);
  return { header: names.join(delimiter), layout: { delimiter, header: "yes" } };
}
