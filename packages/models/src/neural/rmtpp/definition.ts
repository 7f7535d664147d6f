import type { ModelDefinition } from "@aftershock/process";
import { defineNeuralModel } from "../define-neural-model";
import { options } from "./options";

export const rmtpp: ModelDefinition<typeof options> = defineNeuralModel({
  name: "rmtpp",
  title: "Recurrent marked temporal point process",
  summary: "A recurrent network sets each mark's intensity after an event, which then rises or falls exponentially.",
  readsCovariates: true,
  readsAttributes: true,
  options,
  load: () => import("./network"),
});
