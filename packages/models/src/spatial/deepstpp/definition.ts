import type { ModelDefinition } from "@aftershock/process";
import { defineNeuralModel } from "../../neural/define-neural-model";
import { refusePlaces } from "../needs";
import { options } from "./options";

export const deepstpp: ModelDefinition<typeof options> = defineNeuralModel({
  name: "deepstpp",
  title: "DeepSTPP",
  summary:
    "A transformer sets the weights, decays and widths of Gaussian kernels on the latest events and a background.",
  options,
  needs: { positions: true },
  answers: ["predict", "forecast", "space"],
  refuse: refusePlaces("deepstpp"),
  readsCovariates: true,
  readsAttributes: true,
  load: () => import("./network"),
});
