import type { Command } from "commander";
import { collectSetting, wholeNumber } from "../arguments";
import { DATA_HELP, withDataFlags } from "../data/data-flags";
import { withOutput } from "../output";
import type { AnalyzeFlags } from "./analyze";

export function register(program: Command): void {
  const command = program
    .command("analyze")
    .description("fit a model, check it, find changes and forecast, and write it all as one HTML file")
    .argument("<data>", DATA_HELP)
    .option("--out <file>", "the report (default: NAME-report.html, in this folder)")
    .option("--model <name>", "see `aftershock models` (default: auto, with a budget of a minute)")
    .option("--set <name=value>", "an option of the model; may be repeated", collectSetting)
    .option("--horizon <length>", 'how far to forecast, such as 10 or "6 hours" (default: suits the data)')
    .option("--seed <number>", "for everything random", wholeNumber(), 0);
  withOutput(
    withDataFlags(command),
    "analyze events.csv",
    'analyze events.csv --model hawkes --horizon "7 days" --out week.html',
  ).action(async (data: string, flags: AnalyzeFlags) => (await import("./analyze")).analyzeFile(data, flags));
}
