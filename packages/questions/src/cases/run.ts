import { checkCasesRequest, datedCases, forecastCases } from "@aftershock/inference";
import { timeUnitOf } from "../standard-fields";
import { defineRun, inOneCall } from "../steps";
import { casesQuestion } from "./schema";

export const casesRun = defineRun(casesQuestion, {
  check: checkCasesRequest,
  ...inOneCall(async ({ input, seed, models, model, events, onProgress }) => {
    const fitted = models > 0 ? await model() : undefined;
    const cases = datedCases(await forecastCases(await events(), { ...input, seed }, { model: fitted, onProgress }));
    return { result: { model: fitted?.name ?? null, timeUnit: timeUnitOf(cases.clock), ...cases } };
  }),
});
