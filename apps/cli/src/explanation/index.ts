import type { Command } from "commander";
import { wholeNumber } from "../arguments";
import { DATA_HELP, withDataFlags } from "../data/data-flags";
import { withOutput } from "../output";

export function register(program: Command): void {
  const command = program
    .command("explain")
    .description("show which earlier events a hawkes or hhp model's predictions rest on")
    .argument("<model>", "a model file from fit --out")
    .argument("<data>", DATA_HELP)
    .option("--sequence-id <id>", "the sequence to explain (default: the first)")
    .option("--from <time>", "explain only the events from this time on")
    .option("--until <time>", "explain only the events up to this time")
    .option("--limit <count>", "explain at most this many events", wholeNumber(1))
    .option(
      "--event <index>",
      "show what raised and lowered this event's intensity; events count from 0",
      wholeNumber(),
    )
    .option("--without <indices>", "leave out these events together, such as 3,7,12", parseIndices)
    .option("--without-mark <mark...>", "leave out the events of these marks together")
    .option("--without-from <time>", "leave out the events from this time on")
    .option("--without-until <time>", "leave out the events up to this time")
    .option(
      "--coupling [indices]",
      "show how pairs of these events interact (default: the most influential)",
      parseIndices,
    )
    .option("--points <count>", "with --json, give the intensity at about this many times", wholeNumber(2, 10_000))
    .option("--by-mark", "sum up lifetime influence by mark over all the data, in place of one sequence")
    .option("--decluster <file>", "write every event's background probability and likeliest parent as CSV (hawkes)")
    .option("--background-only", "with --decluster, leave out the events that were more likely triggered");
  withOutput(
    withDataFlags(command),
    "explain model.safetensors events.csv --event 120",
    "explain model.safetensors events.csv --without-mark call --points 500 --json",
    "explain model.safetensors earthquakes.csv --decluster catalogue.csv",
  ).action(async (model, data, flags) => (await import("./explain")).run(model, data, flags));
}

function parseIndices(text: string): number[] {
  return text.split(",").map(wholeNumber());
}
