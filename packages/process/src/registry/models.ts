import { describeOptions, type OptionDescription } from "@aftershock/base";
import type { Answer, ModelDefinition, ObjectiveName } from "../model-definition";
import { objectivesOf } from "./objectives";
import { PLUGIN_ADVICE, Registry } from "./registry";

/** Every model that this process can fit or load: the built-in ones, then those of plug-ins. */
export const modelRegistry = new Registry<ModelDefinition>({ kind: "model", plural: "models", advice: PLUGIN_ADVICE });

/** A model as lists, forms and help pages show it. */
export interface ModelDescription {
  name: string;
  title: string;
  summary: string;
  /** The first is the default. */
  objectives: ObjectiveName[];
  answers: Answer[];
  neural: boolean;
  needsPositions: boolean;
  readsCovariates?: boolean;
  readsAttributes?: boolean;
  options: OptionDescription[];
}

/** Throws an `InputError` that lists the models if none has this name. */
export function findModel(name: string): ModelDefinition {
  return modelRegistry.find(name);
}

/** The model that every fit is scored against. */
export function baselineModel(): ModelDefinition {
  const baseline = modelRegistry.all().find(({ isBaseline }) => isBaseline);
  if (!baseline) throw new Error("No registered model is the baseline.");
  return baseline;
}

/** For messages: the names of the models that give an answer, as "a, b or c". */
export function modelsThatAnswer(answer: Answer, conjunction: "and" | "or"): string {
  const names = modelRegistry.all().flatMap(({ name, answers }) => (answers.includes(answer) ? name : []));
  return names.length > 1 ? `${names.slice(0, -1).join(", ")} ${conjunction} ${names.at(-1)}` : names.join();
}

export function describeModel(definition: ModelDefinition): ModelDescription {
  const { name, title, summary, answers, neural, needs, options } = definition;
  const objectives = objectivesOf(definition);
  const needsPositions = needs?.positions ?? false;
  const { readsCovariates = false, readsAttributes = false } = definition;
  return {
    name,
    title,
    summary,
    objectives,
    answers,
    neural,
    needsPositions,
    readsCovariates,
    readsAttributes,
    options: describeOptions(options),
  };
}

/** Every registered model, with its objectives, answers and options. */
export function describeModels(): ModelDescription[] {
  return modelRegistry.all().map(describeModel);
}
