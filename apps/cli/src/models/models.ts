import { existsSync } from "node:fs";
import { inspectModelFile, type ModelHeader } from "@aftershock/inference";
import {
  describeModel,
  describeModels,
  describeObjectives,
  findModel,
  type ModelDescription,
  modelRegistry,
} from "@aftershock/process";
import { optionTable } from "../option-table";
import { formatTable, type OutputFlags, printResult } from "../output";
import { readModelBytes } from "./inputs";

export async function run(name: string | undefined, flags: OutputFlags): Promise<void> {
  if (name === undefined)
    return printResult(flags, { models: describeModels(), objectives: describeObjectives() }, listModels);
  if (!modelRegistry.all().some((model) => model.name === name) && existsSync(name)) {
    return printResult(flags, inspectModelFile(await readModelBytes(name), name), describeFile);
  }
  printResult(flags, describeModel(findModel(name)), describeOne);
}

function listModels({ models }: { models: ModelDescription[] }): string {
  return [
    formatTable(
      ["Model", "Title", "Objectives", "Needs", "Reads"],
      models.map(({ name, title, objectives, needsPositions, readsCovariates, readsAttributes }) => [
        name,
        title,
        objectives.join(", "),
        needsPositions ? "positions" : "",
        [readsCovariates && "covariates", readsAttributes && "attributes"].filter(Boolean).join(", "),
      ]),
    ),
    formatTable(
      ["Objective", "Title", ""],
      describeObjectives().map(({ name, title, summary }) => [name, title, summary]),
    ),
    'Run "aftershock models NAME" for what a model is good at, and its options.',
  ].join("\n\n");
}

function describeOne({ name, title, summary, objectives, answers, options }: ModelDescription): string {
  const facts = `Objectives: ${objectives.join(", ")}\nAnswers: ${answers.join(", ")}`;
  return [`${name}: ${title}\n${summary}`, facts, optionTable(options)].join("\n\n");
}

function describeFile({ name, objective, seed, productVersion, spec }: ModelHeader): string {
  return formatTable(
    [],
    [
      ["Model", `${name}, fitted by ${objective} with seed ${seed} in Aftershock ${productVersion}`],
      ["Marks", spec.marks.join(", ")],
      ["Times", spec.clock.kind === "date" ? `dates, counted in ${spec.clock.unit}s` : "plain numbers"],
      [
        "Options",
        Object.entries(spec.options)
          .map(([option, value]) => `${option}=${value}`)
          .join(" "),
      ],
    ],
  );
}
