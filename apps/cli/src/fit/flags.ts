import type { Command } from "commander";

export interface FitFlags {
  out?: string;
  report?: string;
  checkpoint?: string;
  warmStart?: string;
}

export function addFitFlags(command: Command): void {
  command
    .option("-o, --out <file>", "Write the fitted model to this file.")
    .option("--report <file>", "Write what the fit found, with its figures, to this HTML file.")
    .option("--checkpoint <file>", "Save progress here, and go on from it if the fit was interrupted.")
    .option(
      "--warm-start <model>",
      "Start from an earlier fit of the same model: its file, or with --dataset its run.",
    );
}
