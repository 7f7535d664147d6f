import type { ModelDefinition } from "@aftershock/process";
import { z } from "zod";
import { defineNeuralModel } from "../../neural/define-neural-model";
import { jumpOdeOptions } from "../../neural/ode/options";
import { trainingOptions, wholeNumber } from "../../neural/options";
import { refusePlaces } from "../needs";

const options = z.strictObject({
  ...jumpOdeOptions(),
  components: wholeNumber(1, 256, 16, "Gaussian components in the law of the position."),
  ...trainingOptions({ epochs: 8, patience: 5, batchSize: 64, chunkLength: 32, context: 8 }),
});

export const njsde: ModelDefinition<typeof options> = defineNeuralModel({
  name: "njsde",
  title: "Neural jump SDE",
  summary:
    "A hidden state that follows an ODE and jumps at events gives the intensity, and a Gaussian mixture in space.",
  options,
  needs: { positions: true },
  answers: ["predict", "forecast", "space"],
  refuse: refusePlaces("njsde"),
  readsCovariates: true,
  readsAttributes: true,
  load: () => import("./network"),
});
