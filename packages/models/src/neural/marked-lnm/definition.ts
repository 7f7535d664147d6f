import type { ModelDefinition } from "@aftershock/process";
import { defineNeuralModel } from "../define-neural-model";
import { refuseCalendar } from "../encoders/calendar";
import { mixtureModelOptions } from "../mixtures/options";

export const markedLnm: ModelDefinition<typeof mixtureModelOptions> = defineNeuralModel({
  name: "marked-lnm",
  title: "Marked log-normal mixture",
  summary:
    "A GRU gives the next mark, and a log-normal mixture for the wait given that mark. " +
    "Quick to fit, among the most accurate, and all its answers have closed forms.",
  readsCovariates: true,
  readsAttributes: true,
  options: mixtureModelOptions,
  refuse: refuseCalendar,
  auto: [
    { rank: 30, cost: 2, leastEvents: 300 },
    { rank: 50, options: { calendar: "daily" }, cost: 2, leastEvents: 1000, leastDays: 5 },
    { rank: 60, options: { calendar: "weekly" }, cost: 2, leastEvents: 2000, leastDays: 35 },
  ],
  load: async () => ({ buildNetwork: (await import("../mixtures/network")).mixtureNetwork({ byMark: true }) }),
});
