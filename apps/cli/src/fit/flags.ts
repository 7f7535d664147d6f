import type { Command } from "commander";

export interface FitFlags {
  out?: string;
  checkpoint?: string;
  warmStart?: string;
}

export function addFitFlags(command: Command): void {
  command
    .option("-o, --out <file>", "Write the fitted model to this file.")
    .option("--checkpoint <file>", "Save progress here, and go on from it if the fit was interrupted.")
    .option(
      "--warm-start <model>",
      "Start from an earlier fit of the same model: its file, or with --dataset its run.",
    );
}
