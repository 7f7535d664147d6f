import { z } from "zod";
import { defineNeuralModel } from "../define-neural-model";
import { attentionOptions } from "../encoders/attention-options";
import { integrationOptions, trainingOptions } from "../options";

export const attnhp = defineNeuralModel({
  name: "attnhp",
  title: "Attentive neural Hawkes process",
  summary: "Each possible next moment attends to the latest events, so that intensities can take any shape in time.",
  readsCovariates: true,
  readsAttributes: true,
  options: z.strictObject({ ...attentionOptions(), ...integrationOptions(), ...trainingOptions() }),
  load: () => import("./network"),
});
