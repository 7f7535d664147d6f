import { type Command, Option } from "commander";
import { addExportFlags } from "../questions/export-flags";

export interface SearchFlags {
  joint?: boolean;
  separate?: boolean;
  curves?: boolean;
}

export function addSearchFlags(command: Command): void {
  command
    .option("--joint", "Search the sequences together, as trials on one clock.")
    .addOption(new Option("--separate", "Search the sequences one by one.").conflicts("joint"))
    .option("--curves", "Add the rate and score curves to the JSON.");
  addExportFlags(command);
}
