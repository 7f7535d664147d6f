import type { ModelDefinition } from "@aftershock/process";
import { defineNeuralModel } from "../define-neural-model";
import { monotoneOptions } from "../monotone/options";

export const ifnmtpp: ModelDefinition<typeof monotoneOptions> = defineNeuralModel({
  name: "ifnmtpp",
  title: "Integral-free neural marked point process",
  summary:
    "A monotone network gives, for each mark, the probability that it is next and comes later than a given wait. " +
    "Made to say how likely a rare mark is, and when it would come.",
  readsCovariates: true,
  readsAttributes: true,
  options: monotoneOptions,
  auto: [{ rank: 160, cost: 10, leastEvents: 5000 }],
  load: () => import("./network"),
});
