import type { ModelDefinition } from "@aftershock/process";
import { z } from "zod";
import { defineNeuralModel } from "../define-neural-model";
import { trainingOptions, wholeNumber } from "../options";

const options = z.strictObject({
  width: wholeNumber(1, 1024, 32, "The width of the recurrent network that reads the history."),
  ...trainingOptions(),
});

export type RmtppOptions = z.output<typeof options>;

export const rmtpp: ModelDefinition<typeof options> = defineNeuralModel({
  name: "rmtpp",
  title: "Recurrent marked temporal point process",
  summary: "A recurrent network sets each mark's intensity after an event, which then rises or falls exponentially.",
  options,
  load: () => import("./network"),
});
