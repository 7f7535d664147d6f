import { z } from "zod";
import { calendarOptions } from "../encoders/calendar";
import { trainingOptions, wholeNumber } from "../options";

export const mixtureModelOptions = z.strictObject({
  width: wholeNumber(1, 1024, 32, "The width of the GRU that reads the history."),
  components: wholeNumber(1, 256, 16, "Log-normal components in the law of the wait."),
  ...calendarOptions,
  ...trainingOptions({ learningRate: 0.015, weightDecay: 0.1 }),
});

export type MixtureModelOptions = z.output<typeof mixtureModelOptions>;
