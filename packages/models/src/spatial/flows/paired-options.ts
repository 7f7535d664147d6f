import { z } from "zod";
import { trainingOptions, wholeNumber } from "../../neural/options";
import { flowOptions } from "./options";

const { epochs, patience, learningRate, weightDecay, minSteps } = trainingOptions({ epochs: 8, weightDecay: 0 });

export const options = z.strictObject({
  time: z
    .string()
    .min(1)
    .max(100)
    .default("hawkes")
    .describe("The model of times and marks, fitted with its defaults."),
  ...flowOptions(),
  batchSize: wholeNumber(1, 65_536, 512, "Events in each training step."),
  epochs,
  patience,
  learningRate,
  weightDecay,
  minSteps,
});

export type PairedOptions = z.output<typeof options>;
