import { describeOptions, InputError, type OptionDescription, suggest } from "@aftershock/base";
import { classicalModels, neuralModels, spatialModels } from "@aftershock/models";
import type { Answer, ModelDefinition, ObjectiveName } from "@aftershock/process";
import { defineAuto } from "./auto/definition";

/** Every model but `auto`, in the order in which lists show them. A new model is one more line in its family's list. */
const FAMILIES: readonly ModelDefinition[] = [...classicalModels, ...neuralModels, ...spatialModels];

export const MODELS: readonly ModelDefinition[] = [defineAuto(FAMILIES), ...FAMILIES];

export const DEFAULT_MODEL = "auto";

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
  options: OptionDescription[];
}

/** Throws an `InputError` that lists the models if none has this name. */
export function findModel(name: string): ModelDefinition {
  const definition = MODELS.find((model) => model.name === name);
  if (definition) return definition;
  const names = MODELS.map((model) => model.name);
  throw new InputError(`There is no model "${name}". ${suggest(name, names)}The models are ${names.join(", ")}.`);
}

export function describeModel(definition: ModelDefinition): ModelDescription {
  const { name, title, summary, objectives, answers, neural, needs, options } = definition;
  const needsPositions = needs?.positions ?? false;
  return { name, title, summary, objectives, answers, neural, needsPositions, options: describeOptions(options) };
}

export function describeModels(): ModelDescription[] {
  return MODELS.map(describeModel);
}
