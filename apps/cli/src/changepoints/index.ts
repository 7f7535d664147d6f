import { type Command, Option } from "commander";
import { collectSetting, parseNumber, wholeNumber } from "../arguments";
import { DATA_HELP, withDataFlags } from "../data/data-flags";
import { withOutput } from "../output";
import type { ChangePointFlags } from "./search";

export function register(program: Command): void {
  const search = program
    .command("changepoints")
    .description("find when the process changed, and how")
    .argument("<data>", DATA_HELP)
    .option("--method <detector>", "see `aftershock detectors`", "auto")
    .option("--count <changes>", "the number of changes (default: as many as stand out, perhaps none)", wholeNumber())
    .option("--false-alarm-rate <rate>", "the chance of reporting a change in steady data (default: 0.05)", parseNumber)
    .option("--joint", "search the sequences together, as trials on one clock")
    .addOption(new Option("--separate", "search the sequences one by one").conflicts("joint"))
    .option("--min-events <events>", "the fewest events in a segment (default: up to 10)", wholeNumber())
    .option("--seed <number>", "for restarts and simulated thresholds", wholeNumber(), 0)
    .option("--set <name=value>", "an option of the detector; may be repeated", collectSetting)
    .option("--curves", "add the rate and score curves to the JSON");
  withOutput(
    withDataFlags(search),
    "changepoints events.csv",
    "changepoints events.csv --method dcpd --count 2 --set restarts=5",
    "changepoints trials.csv --joint --false-alarm-rate 0.01",
  ).action(async (data: string, flags: ChangePointFlags) => (await import("./search")).searchFile(data, flags));

  const detectors = program
    .command("detectors")
    .description("list the change-point detectors, or the options of one")
    .argument("[detector]");
  withOutput(detectors, "detectors", "detectors dcpd").action(async (name, flags) =>
    (await import("./detectors")).listDetectors(name, flags),
  );
}
