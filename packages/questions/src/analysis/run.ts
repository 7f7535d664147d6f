import { resolveFitRequest } from "@aftershock/inference";
import { defineRun, inOneCall } from "../steps";
import { analysisFitRequest, analyze, analyzeFitted, checkHorizon } from "./analyze";
import { analysisQuestion } from "./schema";

/** On a server the model is always that of a run, which the job has waited for. */
export const analysisRun = defineRun(analysisQuestion, {
  check: (input) => {
    checkHorizon(input);
    resolveFitRequest(analysisFitRequest(input));
  },
  fitRequest: analysisFitRequest,
  ...inOneCall(async ({ input, seed, models, data, events, model, fitSummary, onProgress }) => {
    const request = { ...input, seed };
    if (models > 0) {
      return {
        result: await analyzeFitted(await events(), await model(), await fitSummary(), request, { onProgress }),
      };
    }
    const result = await analyze(await data(), request, {
      onEpoch: ({ epoch, epochs, stage }) => onProgress(epoch, epochs, stage),
      onProgress,
    });
    return { result };
  }),
});
