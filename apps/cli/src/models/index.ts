import { type Command, InvalidArgumentError, Option } from "commander";
import { collect, collectSetting, parseNumber, wholeNumber } from "../arguments";
import { DATA_HELP, withDataFlags } from "../data/data-flags";
import { withOutput } from "../output";

const MODEL_HELP = 'a model file, as "fit --out" writes it';

export function register(program: Command): void {
  for (const add of [addFit, addEvaluate, addCompare, addPredict, addSimulate, addModels]) add(program);
}

function addFit(program: Command): void {
  const command = program
    .command("fit")
    .description("fit a model, and score it on held-out events beside a Poisson baseline")
    .argument("<data>", DATA_HELP)
    .option("-m, --model <name>", 'the model; "aftershock models" lists them (default: auto)')
    .option("--objective <name>", 'what training minimises; "aftershock models" lists them (default: mle)')
    .option("--set <name=value>", 'an option of the model; "aftershock models NAME" lists them', collectSetting)
    .option("--seed <n>", "the seed of training; the split does not depend on it (default: 0)", wholeNumber())
    .option("--split <shares>", "percentages for training/validation/test (default: a folder's parts, or 70/15/15)")
    .option("--refit", "after scoring, fit the model again to all events, so that it knows the latest")
    .option("-o, --out <file>", "write the fitted model to this file")
    .option("--checkpoint <file>", "save progress here, and go on from it if the fit was interrupted")
    .option("--warm-start <model>", "start from an earlier fit of the same model");
  withOutput(
    withMetricFlags(command),
    "fit events.csv --out model.safetensors",
    "fit taxi/ --model hhp --set epochs=20 --json",
  );
  withDataFlags(command).action(async (data, flags) => (await import("./fit")).run(data, flags));
}

function addEvaluate(program: Command): void {
  const command = program
    .command("evaluate")
    .description("score a fitted model: likelihood, prediction errors, calibration and goodness of fit")
    .argument("<model>", MODEL_HELP)
    .argument("<data>", DATA_HELP)
    .option("--truth <process>", "also measure how near the model is to the named process that made the data")
    .option("--set <name=value>", "a parameter of that process", collectSetting);
  withOutput(
    withScoringFlags(withMetricFlags(command)),
    "evaluate model.safetensors later-events.csv",
    "evaluate model.safetensors events.csv --part test --json",
  );
  withDataFlags(command).action(async (model, data, flags) => (await import("./evaluate")).run(model, data, flags));
}

function addCompare(program: Command): void {
  const command = program
    .command("compare")
    .description("test whether one model really beats another on the same events")
    .argument("<first>", MODEL_HELP)
    .argument("<second>", "another model file")
    .argument("<data>", DATA_HELP);
  withOutput(withScoringFlags(command), "compare hhp.safetensors hawkes.safetensors events.csv --part test");
  withDataFlags(command).action(async (first, second, data, flags) =>
    (await import("./compare")).run(first, second, data, flags),
  );
}

function addPredict(program: Command): void {
  const command = program
    .command("predict")
    .description("for every mark, the chance that it comes next and, if it does, when")
    .argument("<model>", MODEL_HELP)
    .argument("<data>", DATA_HELP)
    .option("--density-points <n>", "also give each mark's density at this many waits", wholeNumber())
    .addOption(waitCut());
  withOutput(
    withHistoryFlags(command),
    "predict model.safetensors events.csv",
    "predict model.safetensors events.csv --at now --json",
  );
  withDataFlags(command).action(async (model, data, flags) => (await import("./predict")).run(model, data, flags));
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

function withMetricFlags(command: Command): Command {
  return command
    .option("--rare-threshold <share>", "marks rarer than this in training count as rare (default: 0.05)", parseNumber)
    .addOption(waitCut());
}

function waitCut(): Option {
  const help = "expected waits average only the quantiles below this; the IFNMTPP paper uses 0.9 (default: 1)";
  return new Option("--wait-cut <level>", help).argParser(parseNumber);
}

function withScoringFlags(command: Command): Command {
  const part = new Option("--part <name>", "the part to score (default: a folder's test part, or all of a file)");
  return command
    .addOption(part.choices(["train", "validation", "test", "all"]))
    .option("--split <shares>", 'the split that "fit" was given, for --part')
    .option("--skip-unknown-marks", "leave out events whose marks the model has never seen");
}

function withHistoryFlags(command: Command): Command {
  return command
    .option("--sequence-id <id>", "only this sequence; may be repeated", collect)
    .option("--elapsed <length>", "nothing has happened for this long since the last event")
    .option("--at <time>", 'stand at this time, or "now": later events are ignored, and the quiet until then counts')
    .option("--quantiles <levels>", "the quantiles to give (default: 0.05,0.25,0.5,0.75,0.95)", parseLevels);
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

function parseLevels(text: string): number[] {
  const levels = text.split(",").map(parseNumber);
  if (levels.every((level) => level > 0 && level < 1)) return levels;
  throw new InvalidArgumentError("Give levels between 0 and 1, such as 0.1,0.5,0.9.");
}
