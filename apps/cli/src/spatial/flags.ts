import { type Command, Option } from "commander";

/** The formats of pyCSEP, each with the answer's file that holds it. */
export const CSEP_FILES = {
  "csep-catalogues": "csep-catalogues.csv",
  "csep-grid": "csep-grid.dat",
  "csep-observed": "csep-observed.csv",
};

export interface SampleFlags {
  table?: "grid" | "events";
  to?: "csv" | "geojson" | keyof typeof CSEP_FILES;
  out?: string;
}

export function addSampleFlags(command: Command): void {
  const table = new Option("--table <name>", "What to write. By default the grid with a horizon, and else the events.");
  const format = new Option("--to <format>", "Write in this format. By default, as the name of --out ends.");
  command
    .addOption(table.choices(["grid", "events"]))
    .addOption(format.choices(["csv", "geojson", ...Object.keys(CSEP_FILES)]))
    .option("-o, --out <file>", "Write to this file, and not to standard output.");
}
