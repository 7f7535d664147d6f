import { type Command, Option } from "commander";
import { collectSetting, wholeNumber } from "../arguments";
import { withOutput } from "../output";

export function register(program: Command): void {
  for (const add of [addSimulate, addModels]) add(program);
}

function addSimulate(program: Command): void {
  const command = program
    .command("simulate")
    .description("draw events from a model file or a named process; with neither, list the processes")
    .argument("[source]", "a model file, or the name of a process")
    .option("--set <name=value>", "a parameter of the process", collectSetting)
    .option("--horizon <length>", "how long each sequence lasts")
    .option("--events <n>", "end each sequence at this many events", wholeNumber(1))
    .option("--sequences <n>", "how many sequences (default: 1)", wholeNumber(1))
    .option("--start <time>", "when each sequence begins (default: 0, or now for a model of dates)")
    .addOption(new Option("--to <format>", "the format of the events").choices(["csv", "easytpp", "parquet"]))
    .option("-o, --out <file>", "write the events to this file and not to standard output");
  withOutput(
    withSamplingFlags(command),
    "simulate model.safetensors --horizon 365 --out year.csv",
    "simulate hawkes --set baseline=0.5 --set branching=0.8 --set decay=2 --horizon 1000",
  ).action(async (source, flags) => (await import("./simulate")).run(source, flags));
}

function addModels(program: Command): void {
  const command = program
    .command("models")
    .description("list the models and objectives, or the options of one model")
    .argument("[model]", "the name of a model, or a model file");
  withOutput(command, "models", "models hhp").action(async (name, flags) =>
    (await import("./models")).run(name, flags),
  );
}

function withSamplingFlags(command: Command): Command {
  return command
    .option("--seed <n>", "the seed of the draws (default: 0)", wholeNumber())
    .option(
      "--max-events <n>",
      "the cap on one path's events, at which an explosive process is stopped",
      wholeNumber(1),
    );
}
