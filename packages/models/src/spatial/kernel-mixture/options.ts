import { z } from "zod";
import { trainingOptions, wholeNumber } from "../../neural/options";
import { mapKernelsOption } from "../smoothed-map";

export const options = z.strictObject({
  width: wholeNumber(1, 1024, 32, "The width of the GRU that reads the history."),
  components: wholeNumber(1, 256, 16, "Log-normal components in the law of the wait."),
  window: wholeNumber(1, 1024, 160, "How many of the latest events each carry a kernel."),
  kernelWidth: wholeNumber(1, 256, 16, "The width of the network that sets each kernel's weight, size and tail."),
  backgroundKernels: wholeNumber(1, 4096, 32, "Learned elliptical kernels in the background, beside its map."),
  mapKernels: mapKernelsOption,
  longMemory: z
    .boolean()
    .default(true)
    .describe(
      "Whether to fit etas first and, if it finds triggering, build on it, so that every earlier event counts.",
    ),
  ...trainingOptions({ epochs: 10, patience: 5, weightDecay: 0.1, batchSize: 16, context: 160 }),
});

export type KernelMixtureOptions = z.output<typeof options>;
