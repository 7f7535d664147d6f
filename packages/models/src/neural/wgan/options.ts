import { z } from "zod";
import { trainingOptions, wholeNumber } from "../options";

export const options = z.strictObject({
  width: wholeNumber(1, 512, 32, "The width of the generator's LSTM, and of the critic's."),
  penalty: z.number().min(0).max(1000).default(3).describe("How hard the critic's slope is held below 1."),
  damping: z
    .number()
    .min(0)
    .max(1000)
    .default(2)
    .describe("A penalty on any slope of the critic, which keeps the two from circling."),
  ...trainingOptions({ epochs: 20, patience: 20, learningRate: 0.005, weightDecay: 0 }),
});

export type WganOptions = z.output<typeof options>;
