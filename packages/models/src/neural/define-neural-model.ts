import type { ModelDefinition } from "@aftershock/process";
import type { z } from "zod";
import type { BuildNetwork } from "./network";
import type { TrainingOptions } from "./options";

type Description<Schema extends z.ZodObject> = Pick<
  ModelDefinition<Schema>,
  "name" | "title" | "summary" | "options" | "needs" | "refuse" | "auto"
> &
  Partial<Pick<ModelDefinition<Schema>, "objectives" | "answers">>;

/**
 * Makes a model of a network. `load` imports the module that builds it, so that TensorFlow.js is loaded only when the
 * model is fitted or restored.
 */
export function defineNeuralModel<Schema extends z.ZodObject & z.ZodType<TrainingOptions>>({
  load,
  ...description
}: Description<Schema> & {
  load(): Promise<{ buildNetwork: BuildNetwork<z.output<Schema>> }>;
}): ModelDefinition<Schema> {
  return {
    objectives: ["mle"],
    answers: ["predict", "forecast"],
    ...description,
    neural: true,
    async fit(context) {
      const [{ fitNetwork }, { buildNetwork }] = await Promise.all([import("./fit-network"), load()]);
      return fitNetwork(buildNetwork, context);
    },
    async restore(spec, state) {
      const [{ restoreNetwork }, { buildNetwork }] = await Promise.all([import("./network-process"), load()]);
      return restoreNetwork(buildNetwork, spec, state);
    },
  };
}
