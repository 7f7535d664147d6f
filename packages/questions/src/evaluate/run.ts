import { InputError } from "@aftershock/base";
import { checkEvaluateRequest, evaluate } from "@aftershock/inference";
import { z } from "zod";
import { defineJob } from "../job-kind";

/** Scores a run's model on a dataset version, or on one part of it. */
export const evaluateJob = defineJob({
  name: "evaluate",
  input: z.strictObject({
    part: z.enum(["all", "train", "validation", "test"]).default("all"),
    rareThreshold: z.number().optional(),
    waitCut: z.number().optional(),
    skipUnknownMarks: z.boolean().optional(),
  }),
  needsModel: true,
  check: checkEvaluateRequest,
  plan: () => [0],
  runPart: async (_, { input: { part, ...request }, events, splits, model, onProgress, warn }) => {
    const log = part === "all" ? await events() : (await splits())[part];
    if (!log) throw new InputError(`The data have no ${part} part. Score all of them instead.`);
    const evaluation = await evaluate(await model(), log, request, { onProgress });
    for (const warning of evaluation.warnings) warn(warning);
    return evaluation;
  },
  merge: ([result]) => ({ result }),
});
