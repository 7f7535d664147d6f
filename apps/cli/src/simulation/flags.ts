import { OUTPUT_FORMATS, type OutputFormat } from "@aftershock/events/basics";
import { type Command, Option } from "commander";

export interface SimulateFlags {
  to?: OutputFormat;
  out?: string;
}

export const SOURCE_HELP = "a model file, or the name of a process; with neither, the processes are listed";

export function addSimulateFlags(command: Command): void {
  const format = new Option("--to <format>", "The format of the events. By default, as the name of --out ends.");
  command
    .addOption(format.choices(Object.keys(OUTPUT_FORMATS)))
    .option("-o, --out <file>", "Write the events to this file, and not to standard output.");
}
