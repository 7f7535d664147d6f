import { alignColumns, visibleText } from "@aftershock/report";
import type { Command } from "commander";
import { audience } from "./audience";

export interface OutputFlags {
  json?: boolean;
}

/** Adds `--json` and the examples that `--help` ends with. */
export function withOutput(command: Command, ...examples: string[]): Command {
  const lines = examples.map((example) => `  $ aftershock ${example}`).join("\n");
  return command
    .option("--json", "print one JSON document")
    .addHelpText("after", `\n${examples.length > 1 ? "Examples" : "Example"}:\n${lines}`);
}

/** Prints a command's result on standard output: as JSON with `--json`, and otherwise as `readable` words it. */
export function printResult<Result>(flags: OutputFlags, result: Result, readable: (result: Result) => string): void {
  process.stdout.write(`${flags.json ? JSON.stringify(result, null, 2) : readable(result)}\n`);
}

export function warn(message: string): void {
  if (audience) audience.onWarning(message);
  else process.stderr.write(`Warning: ${inert(message)}\n`);
}

export type Cell = string | number | null | undefined;

/** Aligned columns, numbers to the right. An empty header gives a table without one. */
export function formatTable(header: string[], rows: Cell[][]): string {
  const body = rows.map((row) => row.map((cell) => formatCell(cell).replace(/\s*\n\s*/g, " ")));
  const lines = header.length > 0 ? [header.map(inert), ...body] : body;
  const numeric = (lines[0] ?? []).map((_, column) => rows.every((row) => typeof row[column] !== "string"));
  return alignColumns(lines, numeric).join("\n");
}

/** Whole numbers with separators, others to four decimals or, when tiny, four significant digits. */
export function formatCell(cell: Cell): string {
  if (cell === null || cell === undefined) return "–";
  if (typeof cell === "string") return inert(cell);
  if (Number.isInteger(cell)) return cell.toLocaleString("en-US");
  return Math.abs(cell) < 0.001 ? cell.toPrecision(4) : cell.toFixed(4);
}

/** Shows unseen characters as escapes, so that text from a file cannot steer the terminal. */
export function inert(text: string): string {
  return visibleText(text);
}
