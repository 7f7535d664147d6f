import { traceDenoising } from "@aftershock/inference";
import { timeUnitOf } from "../standard-fields";
import { defineRun, inOneCall } from "../steps";
import { denoiseQuestion } from "./schema";

export const denoiseRun = defineRun(
  denoiseQuestion,
  inOneCall(async ({ input, seed, model, events }) => {
    const fitted = await model();
    const trace = await traceDenoising(fitted, await events(), { ...input, seed });
    return { result: { model: fitted.name, timeUnit: timeUnitOf(trace.clock), ...trace } };
  }),
);
