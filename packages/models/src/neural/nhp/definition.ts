import { z } from "zod";
import { defineNeuralModel } from "../define-neural-model";
import { integrationOptions, trainingOptions, wholeNumber } from "../options";

export const nhp = defineNeuralModel({
  name: "nhp",
  title: "Neural Hawkes process",
  summary: "An LSTM whose memory keeps changing between events, so that intensities can rise and fall as time passes.",
  readsCovariates: true,
  readsAttributes: true,
  options: z.strictObject({
    width: wholeNumber(1, 512, 32, "The number of memory cells."),
    ...integrationOptions(),
    ...trainingOptions({ epochs: 40, patience: 20 }),
  }),
  auto: [{ rank: 170, cost: 8, leastEvents: 10_000 }],
  load: () => import("./network"),
});
