import { z } from "zod";
import { trainingOptions, wholeNumber } from "../options";

export const monotoneOptions = z.strictObject({
  width: wholeNumber(1, 1024, 16, "The width of the LSTM that reads the history."),
  monotoneWidth: wholeNumber(1, 256, 16, "The width of the network that is monotone in the wait."),
  monotoneLayers: wholeNumber(1, 8, 2, "The hidden layers of the network that is monotone in the wait."),
  ...trainingOptions({ epochs: 30, learningRate: 0.015, weightDecay: 0.1 }),
});

export type MonotoneOptions = z.output<typeof monotoneOptions>;
