import type { ModelDefinition } from "@aftershock/process";
import { defineNeuralModel } from "../define-neural-model";
import { refuseCalendar } from "../encoders/calendar";
import { options } from "./options";

export const hhp: ModelDefinition<typeof options> = {
  ...defineNeuralModel({
    name: "hhp",
    title: "Hyper Hawkes process",
    summary:
      "A Hawkes process in a latent space, whose dynamics a recurrent network resets after each event. " +
      "Among the most accurate models, and its predictions can be traced to earlier events.",
    readsCovariates: true,
    readsAttributes: true,
    options,
    refuse: (options, objective, data) =>
      (data?.hasCovariates || data?.hasAttributes) && !["none", "stateful"].includes(options.ablation)
        ? `The ablation "${options.ablation}" has no encoder to read covariates or attributes. Leave out one or the other.`
        : refuseCalendar(options, objective, data),
    objectives: ["mle", "wsm", "sm", "dsm"],
    answers: ["predict", "forecast", "explain"],
    auto: [
      { rank: 40, cost: 4, leastEvents: 300 },
      { rank: 70, options: { calendar: "weekly" }, cost: 4, leastEvents: 2000, leastDays: 35 },
    ],
    load: () => import("./network"),
  }),
  restore: async (spec, state) => (await import("./process")).restoreHyperHawkes(spec, state),
};
