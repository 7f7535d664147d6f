import type { ModelDefinition } from "@aftershock/process";
import { z } from "zod";
import { scoreMatchingOptions } from "../../score-matching";
import { defineNeuralModel } from "../define-neural-model";
import { calendarOptions, refuseCalendar } from "../encoders/calendar";
import { integrationOptions, trainingOptions, wholeNumber } from "../options";

const options = z.strictObject({
  stateSize: wholeNumber(2, 512, 32, "Complex dimensions of the latent Hawkes state. An odd number is rounded up."),
  width: wholeNumber(1, 512, 16, "The width of the GRU that sets the dynamics after each event."),
  rotations: wholeNumber(1, 16, 2, "Layers of 2×2 rotations that make up the eigenvectors."),
  ablation: z
    .enum(["none", "stateful", "hyper", "latent"])
    .default("none")
    .describe(
      "What to take away: stateful fixes the eigenvectors, hyper also fixes the rates, " +
        "and latent also ties the state to the marks.",
    ),
  impulsePenalty: z
    .number()
    .min(0)
    .max(1)
    .default(0.005)
    .describe(
      "Nats per event for each unit of the impulses' mean length. Without it, later events seem influential " +
        "because their particles are used to cancel earlier ones.",
    ),
  ...calendarOptions,
  ...integrationOptions(),
  ...trainingOptions({ epochs: 40, learningRate: 0.02 }),
  ...scoreMatchingOptions,
});

export type HyperHawkesOptions = z.output<typeof options>;

export const hhp: ModelDefinition<typeof options> = {
  ...defineNeuralModel({
    name: "hhp",
    title: "Hyper Hawkes process",
    summary:
      "A Hawkes process in a latent space, whose dynamics a recurrent network resets after each event. " +
      "Among the most accurate models, and its predictions can be traced to earlier events.",
    options,
    refuse: refuseCalendar,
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
