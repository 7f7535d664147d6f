import type { ModelDefinition } from "@aftershock/process";
import { z } from "zod";
import { defineNeuralModel } from "../define-neural-model";
import { calendarOptions, refuseCalendar } from "../encoders/calendar";
import { trainingOptions, wholeNumber } from "../options";

const options = z.strictObject({
  width: wholeNumber(1, 1024, 32, "The width of the GRU that reads the history."),
  components: wholeNumber(1, 256, 16, "Log-normal components in the law of the wait."),
  ...calendarOptions,
  ...trainingOptions({ learningRate: 0.015, weightDecay: 0.1 }),
});

export type MixtureModelOptions = z.output<typeof options>;

export const logNormMix: ModelDefinition<typeof options> = defineNeuralModel({
  name: "lognormmix",
  title: "Log-normal mixture",
  summary: "A GRU gives the wait a mixture of log-normal distributions, and the mark a softmax that ignores the wait.",
  options,
  refuse: refuseCalendar,
  load: async () => ({ buildNetwork: (await import("./network")).mixtureNetwork({ byMark: false }) }),
});

export const markedLnm: ModelDefinition<typeof options> = defineNeuralModel({
  name: "marked-lnm",
  title: "Marked log-normal mixture",
  summary:
    "A GRU gives the next mark, and a log-normal mixture for the wait given that mark. " +
    "Quick to fit, among the most accurate, and all its answers have closed forms.",
  options,
  refuse: refuseCalendar,
  load: async () => ({ buildNetwork: (await import("./network")).mixtureNetwork({ byMark: true }) }),
});
