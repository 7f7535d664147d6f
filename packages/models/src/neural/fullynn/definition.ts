import type { ModelDefinition } from "@aftershock/process";
import { defineNeuralModel } from "../define-neural-model";
import { monotoneOptions } from "../monotone/options";

export const fullyNn: ModelDefinition<typeof monotoneOptions> = defineNeuralModel({
  name: "fullynn",
  title: "Fully neural point process",
  summary:
    "A monotone network gives the compensator, which all marks share in fixed proportions. " +
    "A baseline for ifnmtpp: its compensator is bounded, so it loses some probability mass.",
  readsCovariates: true,
  readsAttributes: true,
  options: monotoneOptions,
  load: async () => ({
    buildNetwork: (await import("../monotone/compensator-network")).compensatorNetwork({ byMark: false }),
  }),
});
