import { type Command, Option } from "commander";

export interface SampleFlags {
  table?: "grid" | "events";
  to?: "csv" | "geojson";
  out?: string;
}

export function addSampleFlags(command: Command): void {
  const table = new Option("--table <name>", "What to write. By default the grid with a horizon, and else the events.");
  const format = new Option("--to <format>", "Write in this format. By default, as the name of --out ends.");
  command
    .addOption(table.choices(["grid", "events"]))
    .addOption(format.choices(["csv", "geojson"]))
    .option("-o, --out <file>", "Write to this file, and not to standard output.");
}
