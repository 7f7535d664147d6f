import { z } from "zod";
import { defineJob } from "../job-kind";
import { analyzeFitted, checkHorizon } from "./analyze";

/** The full analysis of a dataset version, around the model of a run on it. */
export const analysisJob = defineJob({
  name: "analysis",
  input: z.strictObject({ horizon: z.number().optional() }),
  needsModel: true,
  check: checkHorizon,
  plan: () => [0],
  runPart: async (_, { input, events, model, fitSummary, onProgress }) =>
    analyzeFitted(await events(), await model(), await fitSummary(), input.horizon, { onProgress }),
  merge: ([result]) => ({ result }),
});
