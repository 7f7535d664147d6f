import { z } from "zod";
import { defineNeuralModel } from "../define-neural-model";
import { jumpOdeOptions } from "../ode/options";
import { trainingOptions } from "../options";

export const odetpp = defineNeuralModel({
  name: "odetpp",
  title: "Neural ODE point process",
  summary: "A hidden state that follows a learned ODE between events, and jumps at each, gives the intensities.",
  options: z.strictObject({
    ...jumpOdeOptions(),
    ...trainingOptions({ epochs: 20, patience: 10, batchSize: 64, chunkLength: 48, context: 16 }),
  }),
  readsCovariates: true,
  readsAttributes: true,
  load: () => import("./network"),
});
