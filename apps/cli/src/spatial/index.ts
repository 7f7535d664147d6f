import { type Command, Option } from "commander";
import { parseNumber, wholeNumber } from "../arguments";
import { DATA_HELP, withDataFlags } from "../data/data-flags";
import { withOutput } from "../output";

export function register(program: Command): void {
  addSample(program);
  addDenoise(program);
}

function addSample(program: Command): void {
  const command = program
    .command("sample")
    .description("draw where the next event falls, or map the events to expect over a horizon")
    .argument("<model>", "a model of positions: kernel-mixture, etas, dstpp or kde")
    .argument("<data>", DATA_HELP)
    .option("--horizon <length>", 'draw whole futures of this length, such as 7 or "36h" (default: the next event)')
    .option("--elapsed <length>", "nothing has happened for this long since the last event")
    .option("--cell-size <size>", "the side of the grid's cells (default: about a 40th of the data)", parseNumber)
    .option("--bounds <west,south,east,north>", "what the grid covers (default: the data)", (text) =>
      text.split(",").map(parseNumber),
    )
    .option(
      "--max-events <n>",
      "the cap on one future's events, at which an explosive process is stopped",
      wholeNumber(1),
    )
    .addOption(
      new Option("--table <name>", "what to export (default: grid with a horizon, else events)").choices([
        "grid",
        "events",
      ]),
    )
    .addOption(
      new Option("--to <format>", "export in this format (default: by the name of --out)").choices(["csv", "geojson"]),
    )
    .option("-o, --out <file>", "export to this file and not to standard output");
  withOutput(
    withDrawFlags(command, 1000),
    "sample model.safetensors earthquakes.csv --samples 5000 --out next.csv",
    "sample model.safetensors earthquakes.csv --horizon 7d --cell-size 0.5 --out week.geojson",
  );
  withDataFlags(command).action(async (model, data, flags) => (await import("./sample")).run(model, data, flags));
}

function addDenoise(program: Command): void {
  const command = program
    .command("denoise")
    .description("show the steps by which a dstpp model draws the next event, and its co-attention")
    .argument("<model>", "a dstpp model file")
    .argument("<data>", DATA_HELP);
  withOutput(withDrawFlags(command, 300), "denoise model.safetensors earthquakes.csv --sampler ancestral --json");
  withDataFlags(command).action(async (model, data, flags) => (await import("./denoise")).run(model, data, flags));
}

function withDrawFlags(command: Command, samples: number): Command {
  return command
    .option("--sequence-id <id>", "the sequence to go on from (default: the last)")
    .option("--at <time>", 'stand at this time, or "now": later events are what really happened')
    .option("--samples <n>", `how many to draw (default: ${samples})`, wholeNumber(1))
    .option("--seed <n>", "the seed of the draws (default: 0)", wholeNumber())
    .addOption(new Option("--sampler <name>", "for dstpp (default: as fitted)").choices(["fast", "ancestral"]))
    .option("--steps <n>", "the steps of that sampler (default: as fitted)", wholeNumber(2));
}
