import type { ModelDefinition } from "@aftershock/process";
import { defineNeuralModel } from "../define-neural-model";
import { refuseCalendar } from "../encoders/calendar";
import { mixtureModelOptions } from "../mixtures/options";

export const logNormMix: ModelDefinition<typeof mixtureModelOptions> = defineNeuralModel({
  name: "lognormmix",
  title: "Log-normal mixture",
  summary: "A GRU gives the wait a mixture of log-normal distributions, and the mark a softmax that ignores the wait.",
  readsCovariates: true,
  readsAttributes: true,
  options: mixtureModelOptions,
  refuse: refuseCalendar,
  auto: [{ rank: 140, cost: 2, leastEvents: 2000 }],
  load: async () => ({ buildNetwork: (await import("../mixtures/network")).mixtureNetwork({ byMark: false }) }),
});
