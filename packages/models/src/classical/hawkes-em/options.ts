import { z } from "zod";
import { iterationsOption } from "../fit-by-solver";

export const options = z.strictObject({
  support: z
    .number()
    .min(0)
    .max(1e18)
    .default(0)
    .describe("How long an event's effect lasts, in the data's unit of time; 0 chooses it by the likelihood."),
  bins: z.int().min(1).max(1000).default(24).describe("The steps of each kernel."),
  spacing: z.enum(["even", "log"]).default("even").describe("Even steps, or steps that widen, for a heavy tail."),
  iterations: iterationsOption,
});

export type HawkesEmOptions = z.output<typeof options>;
