import { z } from "zod";
import { defineNeuralModel } from "../define-neural-model";
import { integrationOptions, trainingOptions, wholeNumber } from "../options";

export const s2p2 = defineNeuralModel({
  name: "s2p2",
  title: "State-space point process",
  summary: "A stack of linear systems that jump at each event and drive one another in between, with a long memory.",
  readsCovariates: true,
  readsAttributes: true,
  options: z.strictObject({
    width: wholeNumber(2, 512, 32, "The size of the signal that passes from each layer to the next."),
    stateSize: wholeNumber(1, 256, 16, "Complex numbers in each layer's state."),
    layers: wholeNumber(1, 12, 2, "State-space layers."),
    ...integrationOptions(),
    ...trainingOptions(),
  }),
  auto: [{ rank: 180, cost: 30, leastEvents: 10_000 }],
  load: () => import("./network"),
});
