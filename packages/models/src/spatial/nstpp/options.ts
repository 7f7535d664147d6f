import { z } from "zod";
import { jumpOdeOptions } from "../../neural/ode/options";
import { trainingOptions, wholeNumber } from "../../neural/options";
import { flowOptions } from "../flows/options";

export const options = z.strictObject({
  ...jumpOdeOptions(),
  ...flowOptions(),
  window: wholeNumber(1, 256, 16, "How many of the latest events the flow attends to."),
  ...trainingOptions({ epochs: 6, patience: 4, weightDecay: 0, chunkLength: 32, context: 16 }),
});

export type NstppOptions = z.output<typeof options>;
