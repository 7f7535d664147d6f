import { z } from "zod";
import { iterationsOption } from "../../classical/fit-by-solver";
import { wholeNumber } from "../../neural/options";
import { mapKernelsOption } from "../smoothed-map";

export const options = z.strictObject({
  window: wholeNumber(
    1,
    100_000,
    32,
    "How many of the latest events are always summed one by one. Older ones trigger too, summed in groups.",
  ),
  bounded: z
    .boolean()
    .default(true)
    .describe(
      "Whether the catalogue covers only the region of its training events, so that offspring beyond are lost.",
    ),
  mapKernels: mapKernelsOption,
  iterations: iterationsOption,
});

export type EtasOptions = z.output<typeof options>;
