import { z } from "zod";
import { scoreMatchingOptions } from "../../score-matching";
import { calendarOptions } from "../encoders/calendar";
import { integrationOptions, trainingOptions, wholeNumber } from "../options";

export const options = z.strictObject({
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
