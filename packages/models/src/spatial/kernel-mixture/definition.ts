import type { ModelDefinition } from "@aftershock/process";
import { defineNeuralModel } from "../../neural/define-neural-model";
import { refusePlaces } from "../needs";
import { options } from "./options";

export const kernelMixture: ModelDefinition<typeof options> = {
  ...defineNeuralModel({
    name: "kernel-mixture",
    title: "Neural kernel mixture",
    summary:
      "Starts from etas and adds what a GRU learns: a law of the wait and the mark, heavy-tailed kernels on the " +
      "latest events, and a background. It reads magnitudes, and is usually the most accurate model of positions.",
    readsCovariates: true,
    readsAttributes: true,
    options,
    needs: { positions: true },
    answers: ["predict", "forecast", "space"],
    auto: [{ rank: 100, cost: 130, leastEvents: 1000 }],
    load: () => import("./network"),
  }),
  fit: async (context) => (await import("./with-etas")).fitMixture(context),
  restore: async (spec, state) => (await import("./with-etas")).restoreMixture(spec, state),
  refuse: refusePlaces("kernel-mixture"),
};
