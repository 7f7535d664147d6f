import type { Command } from "commander";
import { wholeNumber } from "../arguments";
import { addExportFlags } from "../questions/export-flags";

export interface ExplainFlags {
  coupling?: number[] | true;
  byMark?: boolean;
  decluster?: string;
  backgroundOnly?: boolean;
}

export function addExplainFlags(command: Command): void {
  command
    .option(
      "--coupling [indices]",
      "Show how pairs of these events interact. By default, the most influential.",
      (text) => text.split(",").map(wholeNumber()),
    )
    .option("--by-mark", "Sum up lifetime influence by mark over all the data, in place of one sequence.")
    .option("--decluster <file>", "Write every event's background probability and likeliest parent as CSV.")
    .option("--background-only", "With --decluster, leave out the events that were more likely triggered.");
  addExportFlags(command);
}
