import { z } from "zod";
import { iterationsOption } from "../../classical/fit-by-solver";
import { wholeNumber } from "../../neural/options";
import { mapKernelsOption } from "../smoothed-map";

export const options = z.strictObject({
  window: wholeNumber(
    1,
    100_000,
    256,
    "The cut-off: how many earlier events can trigger. The strongest for their age stay.",
  ),
  mapKernels: mapKernelsOption,
  iterations: iterationsOption,
});

export type EtasOptions = z.output<typeof options>;
