import type { ModelDefinition } from "@aftershock/process";
import { defineNeuralModel } from "../define-neural-model";
import { monotoneOptions } from "../monotone/options";

export const fenn: ModelDefinition<typeof monotoneOptions> = defineNeuralModel({
  name: "fenn",
  title: "Fully event neural network",
  summary:
    "A monotone network gives a compensator for each mark. " +
    "A baseline for ifnmtpp: its compensators are bounded, so it loses some probability mass.",
  readsCovariates: true,
  readsAttributes: true,
  options: monotoneOptions,
  load: async () => ({
    buildNetwork: (await import("../monotone/compensator-network")).compensatorNetwork({ byMark: true }),
  }),
});
