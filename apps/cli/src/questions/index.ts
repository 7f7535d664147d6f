import { QUESTIONS } from "@aftershock/questions/catalogue";
import type { Question } from "@aftershock/questions/question";
import { type Command, Option } from "commander";
import { collect, collectSetting, wholeNumber } from "../arguments";
import { DATA_HELP, withDataFlags } from "../data/data-flags";
import { withOutput } from "../output";
import type { Asking, QuestionFlags } from "./asking";
import { addExportFlags } from "./export-flags";
import { inputOf, inputOptions } from "./input-flags";
import { OWN_PARTS } from "./own-parts";

const MODEL_HELP = 'a model file, as "fit --out" writes it, or a process with its parameters in --set';
const SERVER_HEADING = "On a server, in place of files:";

export function register(program: Command): void {
  for (const question of QUESTIONS) if (!question.commandFlag) addCommand(program, question);
}

function addCommand(program: Command, question: Question): void {
  const { name, models, readsEvents } = question;
  const ownParts = OWN_PARTS[name];
  const command = program.command(question.command ?? name).description(question.summary);
  for (const argument of [[], ["model"], ["first", "second"]][question.takesRunsOnly ? 0 : models.most]) {
    const help = models.least === 0 ? `${MODEL_HELP}; it may be left out` : MODEL_HELP;
    command.argument(`[${argument}]`, ownParts?.modelHelp ?? help);
  }
  if (question.takesSeveralDataSets) command.argument("[data...]", "the data sets: a file or a folder for each");
  else if (readsEvents) command.argument("[data]", DATA_HELP);
  for (const option of inputOptions(question).values()) command.addOption(option);
  if (models.most > 0 && !question.takesRunsOnly && !command.options.some(({ long }) => long === "--set")) {
    const help = 'A parameter of a process given in place of a model file. "aftershock simulate" lists them.';
    command.option("--set <name=value>", help, collectSetting);
  }
  if (question.seeded) command.option("--seed <n>", "The seed of its random numbers. By default 0.", wholeNumber());
  (ownParts?.addFlags ?? addExportFlags)(command);
  withOutput(command, ...question.examples);
  addServerFlags(command, question);
  if (readsEvents) withDataFlags(command);

  command.action(async () => {
    const flags = command.opts<QuestionFlags>();
    const asking = { question, files: command.args, flags, input: inputOf(question, { ...flags }) };
    const { run } = await (ownParts?.load() ?? import("./present"));
    await run(asking as Asking<never>);
  });
}

function addServerFlags(command: Command, { models, readsEvents }: Question): void {
  const add = (option: Option): Command => command.addOption(option.helpGroup(SERVER_HEADING));
  if (models.most > 0) {
    const help = models.most > 1 ? "A run whose model to use. Give it once for each." : "The run whose model to use.";
    add(new Option("--run <id>", help).argParser(collect));
  }
  if (models.most === 1) {
    add(
      new Option("--named-model <id|name>", "Use the run that is this named model's current version.").conflicts("run"),
    );
  }
  if (!readsEvents) return;
  add(new Option("--dataset <id>", `The dataset.${models.most > 0 ? " With --run, by default the run's own." : ""}`));
  add(
    new Option("--dataset-version <n>", "The number of its version. By default, the newest.").argParser(wholeNumber(1)),
  );
  if (models.least === 0) add(new Option("--project <id>", "The project for the job. By default, the dataset's."));
}
