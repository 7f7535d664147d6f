import type { ModelDefinition } from "@aftershock/process";
import { z } from "zod";
import { defineNeuralModel } from "../define-neural-model";
import { trainingOptions, wholeNumber } from "../options";

const options = z.strictObject({
  width: wholeNumber(1, 1024, 16, "The width of the LSTM that reads the history."),
  monotoneWidth: wholeNumber(1, 256, 16, "The width of the network that is monotone in the wait."),
  monotoneLayers: wholeNumber(1, 8, 2, "The hidden layers of the network that is monotone in the wait."),
  ...trainingOptions({ epochs: 30, learningRate: 0.015, weightDecay: 0.1 }),
});

export type MonotoneOptions = z.output<typeof options>;

export const ifnmtpp: ModelDefinition<typeof options> = defineNeuralModel({
  name: "ifnmtpp",
  title: "Integral-free neural marked point process",
  summary:
    "A monotone network gives, for each mark, the probability that it is next and comes later than a given wait. " +
    "Made to say how likely a rare mark is, and when it would come.",
  options,
  load: () => import("./tail-network"),
});

export const fullyNn: ModelDefinition<typeof options> = defineNeuralModel({
  name: "fullynn",
  title: "Fully neural point process",
  summary:
    "A monotone network gives the compensator, which all marks share in fixed proportions. " +
    "A baseline for ifnmtpp: its compensator is bounded, so it loses some probability mass.",
  options,
  load: async () => ({ buildNetwork: (await import("./compensator-network")).compensatorNetwork({ byMark: false }) }),
});

export const fenn: ModelDefinition<typeof options> = defineNeuralModel({
  name: "fenn",
  title: "Fully event neural network",
  summary:
    "A monotone network gives a compensator for each mark. " +
    "A baseline for ifnmtpp: its compensators are bounded, so it loses some probability mass.",
  options,
  load: async () => ({ buildNetwork: (await import("./compensator-network")).compensatorNetwork({ byMark: true }) }),
});
