import { InputError } from "@aftershock/base";
import { LIMITS } from "../limits";
import type { ReadOptions } from "../read-options";
import type { Findings, Row, RowBatch, Table } from "../table/table";
import type { Text } from "./text-encoding";

/** A text file whose format is still to be told. */
export interface TextFile {
  text: Text;
  /** The first lines that are not blank, cut short where they are very long. */
  head: string[];
  options: ReadOptions;
  findings: Findings;
}

/** Opens a file as a table if it is in the reader's format. */
export type LineFormat = (file: TextFile) => Table | undefined | Promise<Table | undefined>;

/** Passes on a row, or why there is none, with the line on which it begins. */
export type Emit = (row: Row | string, line: number) => void;

export interface LineParser {
  /** Called for each line that is not blank. */
  line(text: string, number: number): void;
  end?(): void;
}

/** What stands around text that was copied out of Markdown. */
export const FENCE = "```";

export function lineTooLong(name: string, line: number): InputError {
  return new InputError(
    `${name}, line ${line}: the line is longer than the limit of ${LIMITS.lineLength.toLocaleString("en-US")} characters. Put one event on each line.`,
  );
}

/** The table of the rows that a parser makes of a file's lines. `begin` is called for each reading. */
export function lineTable(
  file: TextFile,
  { format, header, defaults }: Pick<Table, "format" | "header" | "defaults">,
  begin: (emit: Emit) => LineParser,
): Table {
  return {
    name: file.text.name,
    format,
    unit: "line",
    header,
    hasHeader: true,
    defaults: { decimal: "point", sequence: "none", ...defaults },
    batches: () => parseLines(file, begin),
  };
}

export async function* parseLines(
  { text, options: { skipLines = 0 } }: TextFile,
  begin: (emit: Emit) => LineParser,
): AsyncIterable<RowBatch> {
  let batch: RowBatch = { rows: [], lines: [] };
  const parser = begin((row, line) => {
    batch.rows.push(row);
    batch.lines.push(line);
  });
  let held = "";
  let number = 0;
  const take = (line: string): void => {
    if (line.length > LIMITS.lineLength) throw lineTooLong(text.name, number + 1);
    if (++number > skipLines && line.trim() !== "" && !line.startsWith(FENCE)) parser.line(plainLine(line), number);
  };
  for await (const piece of text.pieces()) {
    const lines = piece.split("\n");
    lines[0] = held + lines[0];
    held = lines.pop() ?? "";
    for (const line of lines) take(line);
    if (held.length > LIMITS.lineLength) throw lineTooLong(text.name, number + 1);
    yield batch;
    batch = { rows: [], lines: [] };
  }
  take(held);
  parser.end?.();
  yield batch;
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: a terminal's colours begin with an escape.
const COLOUR = /\x1b\[[\d;]{0,20}m/g;

/** Without the colours of a terminal and the no-break spaces of a web page that it was copied from. */
export function plainLine(line: string): string {
  const plain = line.includes("\x1b") ? line.replace(COLOUR, "") : line;
  return plain.includes("\u00a0") ? plain.replaceAll("\u00a0", " ") : plain;
}

export function splitWords(line: string): string[] {
  return line.trim().split(/\s+/);
}
