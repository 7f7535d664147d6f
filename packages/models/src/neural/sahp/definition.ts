import { z } from "zod";
import { scoreMatchingOptions } from "../../score-matching/options";
import { defineNeuralModel } from "../define-neural-model";
import { transformerOptions } from "../encoders/attention-options";
import { integrationOptions, trainingOptions } from "../options";

export const sahp = defineNeuralModel({
  name: "sahp",
  title: "Self-attentive Hawkes process",
  summary: "Self-attention reads the latest events, and sets where each intensity starts, settles and how fast.",
  objectives: ["mle", "wsm", "sm", "dsm"],
  readsCovariates: true,
  readsAttributes: true,
  options: z.strictObject({
    ...transformerOptions(),
    ...integrationOptions(),
    ...trainingOptions(),
    ...scoreMatchingOptions,
  }),
  load: () => import("./network"),
});
