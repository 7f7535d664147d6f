import type { Command } from "commander";

export interface AnalyzeFlags {
  out?: string;
}

export function addAnalyzeFlags(command: Command): void {
  command.option("-o, --out <file>", "The report, as one HTML file. By default NAME-report.html, in this folder.");
}
