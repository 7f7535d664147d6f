import { z } from "zod";
import { scoreMatchingOptions } from "../../score-matching/options";
import { defineNeuralModel } from "../define-neural-model";
import { transformerOptions } from "../encoders/attention-options";
import { integrationOptions, trainingOptions } from "../options";

export const thp = defineNeuralModel({
  name: "thp",
  title: "Transformer Hawkes process",
  summary: "A transformer reads the latest events, and each mark's intensity then drifts steadily up or down.",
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
