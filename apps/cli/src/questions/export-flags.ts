import { type Command, Option } from "commander";

export function addExportFlags(command: Command): void {
  const format = new Option("--to <format>", "Write in this format. By default, as the name of --out ends.");
  command
    .addOption(format.choices(["csv", "latex", "markdown", "html", "svg"]))
    .option("--table <name>", "The table or figure to write. By default, the first.")
    .option("-o, --out <file>", "Write to this file, and not to standard output.");
}
