import type { ModelDefinition, ObjectiveName } from "../model-definition";
import { PLUGIN_ADVICE, Registry } from "./registry";

/** What training minimises. An objective's settings are among the options of the models that take it. */
export interface ObjectiveDescription {
  name: ObjectiveName;
  title: string;
  summary: string;
}

export interface RegisteredObjective extends ObjectiveDescription {
  /** Whether it can train a model that does not list it among its own objectives. */
  trains?(model: ModelDefinition): boolean;
}

const BUILT_IN: readonly ObjectiveDescription[] = [
  {
    name: "mle",
    title: "Maximum likelihood",
    summary: "The most accurate choice, and the default.",
  },
  {
    name: "wsm",
    title: "Weighted score matching",
    summary: "Consistent, and needs no integral of the intensity. Autoregressive where the model is.",
  },
  {
    name: "sm",
    title: "Score matching",
    summary: "Unweighted, and so biased wherever times are bounded. A baseline for weighted score matching.",
  },
  {
    name: "dsm",
    title: "Denoising score matching",
    summary: "Matches the score of times with noise added, and is biased by that noise. A baseline.",
  },
  {
    name: "wasserstein",
    title: "Wasserstein distance",
    summary: "A critic learns to tell generated events from real ones. It is for models with no likelihood.",
  },
];

/** The built-in objectives, then those of plug-ins. */
export const objectiveRegistry = new Registry<RegisteredObjective>(
  { kind: "objective", plural: "objectives", advice: PLUGIN_ADVICE },
  BUILT_IN,
);

/** Every registered objective. */
export function describeObjectives(): ObjectiveDescription[] {
  return objectiveRegistry.all().map(({ name, title, summary }) => ({ name, title, summary }));
}

/** All that a model can be trained by: its own objectives, the default first, then those that plug-ins add. */
export function objectivesOf(model: ModelDefinition): ObjectiveName[] {
  const added = objectiveRegistry.all().filter((objective) => objective.trains?.(model));
  return [...new Set([...model.objectives, ...added.map(({ name }) => name)])];
}
