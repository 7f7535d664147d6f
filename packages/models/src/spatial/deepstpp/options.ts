import { z } from "zod";
import { transformerOptions } from "../../neural/encoders/attention-options";
import { trainingOptions, wholeNumber } from "../../neural/options";

export const options = z.strictObject({
  ...transformerOptions(),
  window: wholeNumber(2, 256, 20, "How many of the latest events are attended to, and each carry a kernel."),
  latentWidth: wholeNumber(1, 256, 16, "The size of each event's Gaussian latent."),
  backgroundPoints: wholeNumber(1, 1024, 50, "Points that carry a kernel whatever the history."),
  divergenceWeight: z.number().min(0).max(10).default(0.001).describe("How hard latents are held to their prior."),
  ...trainingOptions({ epochs: 10, patience: 6, batchSize: 16 }),
});

export type DeepStppOptions = z.output<typeof options>;
