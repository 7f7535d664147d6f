import type { Command } from "commander";
import { wholeNumber } from "../arguments";
import { addExportFlags } from "../questions/export-flags";
import type { ExportFlags } from "../questions/present";

export interface StudyFlags extends ExportFlags {
  plan?: string;
  jobs?: number;
  checkpoint?: string;
  /** Every `--dataset`. */
  datasets?: string[];
}

export function addStudyFlags(command: Command): void {
  command
    .option(
      "--plan <file>",
      "A JSON file with the study's models, seeds, published figures and notes. Flags override it.",
    )
    .option("--jobs <n>", "How many fits to run at once. By default, one for each core.", wholeNumber(1))
    .option("--checkpoint <folder>", "Keep each finished fit here, so that later studies need not repeat it.")
    .on("option:dataset", (id: string) => {
      command.setOptionValue("datasets", [...(command.getOptionValue("datasets") ?? []), id]);
    });
  addExportFlags(command);
}
