import { InputError, quoted } from "@aftershock/base";
import type { ReadOptions } from "../read-options";
import { isValue } from "../table/cell-kinds";
import { exportDefaults } from "../table/export-header";
import { findLayout, fromLine, LAYOUT_ROWS, type Layout, laidOut } from "../table/layout";
import { type Findings, firstRows, type Row, type RowBatch, startsComment, type Table } from "../table/table";
import { type Delimiter, delimitedRows, ONE_COLUMN } from "./delimited-rows";
import type { Text } from "./text-encoding";

interface Dialect {
  delimiter: Delimiter;
  /** As the option spells it. */
  name?: string;
  format: string;
  /** Spaces and commas also occur inside cells, so they must fit better than the others to be chosen. */
  handicap: number;
}

const spaced = (delimiter: RegExp, handicap: number): Dialect => ({
  delimiter,
  name: "space",
  format: "Space-separated text",
  handicap,
});

const DIALECTS: Dialect[] = [
  { delimiter: "\t", name: "tab", format: "TSV", handicap: 0 },
  { delimiter: ";", name: ";", format: "CSV", handicap: 0 },
  { delimiter: "|", name: "|", format: "Pipe-separated text", handicap: 0 },
  { delimiter: ",", name: ",", format: "CSV", handicap: 0.01 },
  { delimiter: ONE_COLUMN, format: "List of times", handicap: 0.1 },
  spaced(/"[^"]*"|\S+/g, 0.5),
  // A date and its time of day under one name, and aligned columns whose cells hold single spaces.
  spaced(/"[^"]*"|\S+(?: \d\d?:\d\d\S*(?: [AP]M\b)?)?/g, 0.501),
  spaced(/\S+(?: \S+)*/g, 0.502),
];

interface Reading {
  dialect: Dialect;
  batches(): AsyncIterable<RowBatch>;
  head: { rows: Row[]; lines: number[] };
  layout: Layout;
}

/** Delimited text of any kind. Each possible delimiter is tried on the first rows, and the best table wins. */
export async function openDelimited(text: Text, options: ReadOptions, findings: Findings): Promise<Table> {
  const readings: Reading[] = [];
  for (const dialect of dialectsFor(options)) {
    const batches = (): AsyncIterable<RowBatch> =>
      fromLine(delimitedRows(text, dialect.delimiter), (options.skipLines ?? 0) + 1);
    const head = await headOf(batches);
    const splits = dialect.delimiter === ONE_COLUMN || options.delimiter || head.rows.some((row) => row.length > 1);
    if (splits) readings.push({ dialect, batches, head, layout: findLayout(head.rows, options) });
  }
  const best = readings.reduce((leader, reading) => (score(reading) > score(leader) ? reading : leader));
  const { dialect, batches, head, layout } = options.delimiter
    ? best
    : settleCommas(best, readings, options, text.name);
  findings.settings.delimiter = dialect.name;
  const file = { name: text.name, unit: "line" as const, batches };
  const data = head.rows.filter((row) => !startsComment(row));
  if (
    !layout.header &&
    options.layout === undefined &&
    (options.header !== "no" || options.time === undefined) &&
    data.length === 1 &&
    data[0].length > 2 &&
    data[0].every((cell) => cell === "" || isValue(cell))
  ) {
    const rows = data[0].filter(Boolean).map((cell) => [cell]);
    const lines = rows.map(() => head.lines[layout.top]);
    async function* transposed(): AsyncIterable<RowBatch> {
      yield { rows, lines };
    }
    findings.settings.layout = "list";
    findings.warn("The file has one line of values, which was read as a list of times.");
    return { ...file, format: "List of times", header: ["column 1"], hasHeader: false, batches: transposed };
  }
  const isFdsn = dialect.name === "|" && layout.header?.[0].toLowerCase() === "eventid";
  const table = laidOut({ ...file, format: isFdsn ? "FDSN text" : dialect.format }, head, layout, findings);
  return { defaults: exportDefaults(table.header, head.rows.slice(layout.top + 1)), ...table };
}

/** The first rows, reaching past however many comment lines the file begins with. */
async function headOf(batches: Reading["batches"]): Promise<Reading["head"]> {
  const head = await firstRows(batches(), LAYOUT_ROWS);
  if (head.rows.length < LAYOUT_ROWS || !head.rows.slice(-20).every(startsComment)) return head;
  const { rows, lines } = await firstRows(batches(), 100 * LAYOUT_ROWS);
  const from = Math.max(0, rows.findIndex((row) => !startsComment(row)) - 20);
  return { rows: rows.slice(from, from + LAYOUT_ROWS), lines: lines.slice(from, from + LAYOUT_ROWS) };
}

function dialectsFor({ delimiter }: ReadOptions): Dialect[] {
  if (delimiter === undefined) return DIALECTS;
  const aliases: Record<string, string> = {
    "\t": "tab",
    "\\t": "tab",
    " ": "space",
    comma: ",",
    semicolon: ";",
    pipe: "|",
  };
  const name = Object.hasOwn(aliases, delimiter) ? aliases[delimiter] : delimiter;
  const known = DIALECTS.filter((dialect) => dialect.name === name);
  if (known.length > 0) return known;
  if (/^[^"\n\r]$/.test(name)) return [{ delimiter: name, name, format: "Delimited text", handicap: 0 }];
  throw new InputError(`--delimiter is ${quoted(delimiter)}, but must be one character, "tab" or "space".`);
}

function score({ dialect, layout }: Reading): number {
  const { named, regularity, values, width, header, sequenceLines, stacking } = layout;
  // Lists of times are of any length, so there the share of cells that hold times decides.
  if ((sequenceLines || stacking) && dialect.delimiter !== ONE_COLUMN) return 5 + 10 * values - dialect.handicap;
  if (dialect.delimiter === ONE_COLUMN ? values < 0.5 : Math.max(width, header?.length ?? 0) < 2) {
    return dialect.delimiter === ONE_COLUMN ? 0 : -1;
  }
  const headerFits = header !== undefined && Math.abs(header.length - width) <= Number(width > 2);
  const headerScore = named ? (headerFits ? 2 : 1) : Number(headerFits) / 4;
  return headerScore + regularity + values / 2 + Number(values > 0) - dialect.handicap;
}

/** With no header, lines such as "1,5" are either two whole numbers or one with a decimal comma. */
function settleCommas(best: Reading, readings: Reading[], { decimal }: ReadOptions, name: string): Reading {
  const list = readings.find(({ dialect }) => dialect.delimiter === ONE_COLUMN);
  if (!list || best.dialect.name !== "," || best.layout.header || best.layout.width !== 2) return best;
  const lines = list.head.rows
    .slice(list.layout.top)
    .flatMap((row) => (startsComment(row) ? [] : [String(row[0]).trim()]));
  if (decimal === "point" || !lines.every((line) => /^-?\d+(?:,\d+)?$/.test(line))) return best;
  if (decimal === "comma" || lines.some((line) => /^[^,]*$|,0\d/.test(line))) return list;
  throw new InputError(
    `${name} has no header, and lines such as ${quoted(lines[0])} may hold one number with a decimal comma or two columns. Pass --decimal comma or --delimiter ",".`,
  );
}
