import { LIMITS } from "../limits";
import type { RowBatch } from "../table/table";
import { lineTooLong } from "./lines";
import type { Text } from "./text-encoding";

/** A character between cells or, for columns set apart by spaces, a pattern that matches each cell. */
export type Delimiter = string | RegExp;

/** No line holds this, so it leaves each line as one cell. */
export const ONE_COLUMN = "\n";

const LINE_FEED = 10;
const UNCLOSED_QUOTE = "a quote is opened and never closed";

/** Splits text into rows as it arrives. Blank lines give no row. */
export class RowSplitter {
  private rest = "";
  private line = 1;

  constructor(
    private readonly name: string,
    private readonly delimiter: Delimiter,
  ) {}

  push(piece: string, isLast: boolean): RowBatch {
    const { delimiter } = this;
    const text = this.rest + piece + (isLast ? "\n" : "");
    const batch: RowBatch = { rows: [], lines: [] };
    let start = 0;
    for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", start)) {
      if (end === start) {
        // Each delimiter is tried in turn, so a file of nothing but line ends must cost little.
        while (text.charCodeAt(start) === LINE_FEED) start++;
        this.line += start - end;
        continue;
      }
      if (end - start > LIMITS.lineLength) throw lineTooLong(this.name, this.line);
      const line = text.slice(start, end);
      let row: string[] | string | undefined =
        typeof delimiter === "string" ? splitPlain(line, delimiter) : (line.match(delimiter) ?? []).map(unquote);
      let lines = 1;
      if (!row) {
        const quoted = splitQuoted(text, start, String(delimiter));
        if (quoted === "unfinished" && !isLast && text.length - start <= LIMITS.lineLength) break;
        row = typeof quoted === "string" ? UNCLOSED_QUOTE : quoted.cells;
        // In quotes a "#" begins a name and not a comment. Padding, which is trimmed later, keeps the two apart.
        if (typeof row !== "string" && row[0].startsWith("# ")) row[0] = ` ${row[0]}`;
        while (typeof quoted !== "string" && end < quoted.end) [end, lines] = [text.indexOf("\n", end + 1), lines + 1];
      }
      if (typeof row === "string" || row.some(isFilled)) {
        batch.rows.push(row);
        batch.lines.push(this.line);
      }
      this.line += lines;
      start = end + 1;
    }
    this.rest = text.slice(start);
    if (this.rest.length > LIMITS.lineLength) throw lineTooLong(this.name, this.line);
    return batch;
  }
}

export async function* delimitedRows(text: Text, delimiter: Delimiter): AsyncIterable<RowBatch> {
  const splitter = new RowSplitter(text.name, delimiter);
  for await (const piece of text.pieces()) yield splitter.push(piece, false);
  yield splitter.push("", true);
}

function isFilled(cell: string): boolean {
  return cell.trim() !== "";
}

/** The cells of a line whose quotes, if it has any, only enclose whole cells. Others are left to `splitQuoted`. */
function splitPlain(line: string, delimiter: string): string[] | undefined {
  if (line[0] === "#" && line[1] === " ") return line.split(delimiter);
  const cells: string[] = [];
  let quote = line.indexOf('"');
  for (let start = 0; start <= line.length; ) {
    let end = line.indexOf(delimiter, start);
    if (end < 0) end = line.length;
    if (quote < 0 || quote > end) cells.push(line.slice(start, end));
    else {
      const closing = line.indexOf('"', quote + 1);
      end = closing + 1;
      const isWhole = quote === start && closing > 0 && (end === line.length || line[end] === delimiter);
      if (!isWhole || line[start + 1] === "#") return undefined;
      cells.push(line.slice(start + 1, closing));
      quote = line.indexOf('"', end);
    }
    start = end + 1;
  }
  return cells;
}

function unquote(cell: string): string {
  return cell.length > 1 && cell[0] === '"' && cell.endsWith('"') ? cell.slice(1, -1) : cell;
}

/**
 * The row that begins at `start`, and the index of its line end. A quoted cell may span lines only if it closes
 * properly; otherwise one stray quote would swallow every row up to the next.
 */
function splitQuoted(
  text: string,
  start: number,
  delimiter: string,
): { cells: string[]; end: number } | "unfinished" | "broken" {
  const cells: string[] = [];
  const endsCell = (at: number): boolean => text[at] === delimiter || text[at] === "\n";
  const afterSpaces = (from: number): number => {
    let at = from;
    while (text[at] === " " && delimiter !== " ") at++;
    return at;
  };
  for (let at = start; ; at++) {
    const open = afterSpaces(at);
    if (text[open] === '"') {
      let cell = "";
      let from = open + 1;
      for (;;) {
        const quote = text.indexOf('"', from);
        at = afterSpaces(quote + 1);
        if (quote < 0 || at >= text.length) return "unfinished";
        const part = text.slice(from, quote);
        const isEscaped = part.endsWith("\\") && !endsCell(at) && (text[quote + 1] !== '"' || endsCell(quote + 2));
        if (endsCell(at)) {
          cell += part;
          break;
        }
        const isDoubled = !isEscaped && text[quote + 1] === '"';
        cell += `${isEscaped ? part.slice(0, -1) : part}"`;
        from = quote + (isDoubled ? 2 : 1);
        if (isDoubled || isEscaped) continue;
        if (cell.includes("\n")) return "broken";
        // As in `"Big" Jim`: if no later quote on the line can close the cell, the quotes were only text.
        const lineEnd = text.indexOf("\n", from);
        if (lineEnd < 0) return "unfinished";
        const ahead = text.slice(from, lineEnd).split(delimiter, 1)[0];
        if (ahead.includes('"')) continue;
        [cell, at] = [`"${cell}${ahead}`, from + ahead.length];
        break;
      }
      cells.push(cell);
    } else {
      const from = at;
      while (at < text.length && !endsCell(at)) at++;
      if (at === text.length) return "unfinished";
      cells.push(text.slice(from, at));
    }
    if (text[at] === "\n") return { cells, end: at };
  }
}
