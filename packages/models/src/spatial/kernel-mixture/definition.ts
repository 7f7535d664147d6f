import type { ModelDefinition } from "@aftershock/process";
import { defineNeuralModel } from "../../neural/define-neural-model";
import { refusePlaces } from "../needs";
import { options } from "./options";

export const kernelMixture: ModelDefinition<typeof options> = {
  ...defineNeuralModel({
    name: "kernel-mixture",
    title: "Neural kernel mixture",
    summary:
      "A GRU gives the wait and the mark; the position comes from heavy-tailed kernels on the latest events and a " +
      "learned background. It reads magnitudes, and is usually the most accurate model of positions.",
    options,
    needs: { positions: true },
    answers: ["predict", "forecast", "space"],
    auto: [{ rank: 100, cost: 80, leastEvents: 1000 }],
    load: () => import("./network"),
  }),
  refuse: refusePlaces("kernel-mixture"),
};
