import type { ModelDefinition } from "@aftershock/process";
import { defineNeuralModel } from "../../neural/define-neural-model";
import { refusePlaces } from "../needs";
import { options } from "./options";

export const nstpp: ModelDefinition<typeof options> = defineNeuralModel({
  name: "nstpp",
  title: "Neural spatio-temporal point process",
  summary: "A neural ODE gives the intensity, and a flow that attends to the latest events gives the position.",
  options,
  needs: { positions: true },
  answers: ["predict", "forecast", "space"],
  refuse: refusePlaces("nstpp"),
  readsCovariates: true,
  readsAttributes: true,
  load: () => import("./network"),
});
