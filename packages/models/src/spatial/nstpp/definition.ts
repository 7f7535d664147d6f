import type { ModelDefinition } from "@aftershock/process";
import { z } from "zod";
import { defineNeuralModel } from "../../neural/define-neural-model";
import { jumpOdeOptions } from "../../neural/ode/options";
import { trainingOptions, wholeNumber } from "../../neural/options";
import { flowOptions } from "../flows/options";
import { refusePlaces } from "../needs";

const options = z.strictObject({
  ...jumpOdeOptions(),
  ...flowOptions(),
  window: wholeNumber(1, 256, 16, "How many of the latest events the flow attends to."),
  ...trainingOptions({ epochs: 6, patience: 4, weightDecay: 0, chunkLength: 32, context: 16 }),
});

export type NstppOptions = z.output<typeof options>;

export const nstpp: ModelDefinition<typeof options> = defineNeuralModel({
  name: "nstpp",
  title: "Neural spatio-temporal point process",
  summary: "A neural ODE gives the intensity, and a flow that attends to the latest events gives the position.",
  options,
  needs: { positions: true },
  answers: ["predict", "forecast", "space"],
  refuse: refusePlaces("nstpp"),
  load: () => import("./network"),
});
