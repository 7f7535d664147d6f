import { z } from "zod";
import { trainingOptions, wholeNumber } from "../options";

export const options = z.strictObject({
  width: wholeNumber(1, 1024, 32, "The width of the recurrent network that reads the history."),
  ...trainingOptions(),
});

export type RmtppOptions = z.output<typeof options>;
