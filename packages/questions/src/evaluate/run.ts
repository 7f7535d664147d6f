import { InputError } from "@aftershock/base";
import { parseSplit } from "@aftershock/events";
import {
  checkEvaluateRequest,
  checkForecastScoring,
  evaluate,
  measureFidelity,
  scoreForecasts,
} from "@aftershock/inference";
import { createProcess } from "@aftershock/process";
import { defineRun, inOneCall } from "../steps";
import { evaluateQuestion } from "./schema";
import { scoredPart } from "./scored-part";

export const evaluateRun = defineRun(evaluateQuestion, {
  check: ({ split, truth, parameters, ...request }) => {
    checkEvaluateRequest(request);
    checkForecastScoring(request);
    if (split !== undefined) parseSplit(split);
    if (truth !== undefined) createProcess(truth, parameters);
    else if (parameters) throw new InputError("--set gives a parameter of the process that --truth names.");
  },
  ...inOneCall(async (context) => {
    const { input, seed, onProgress } = context;
    const model = await context.model();
    const { part, log } = await scoredPart(context);
    const { metrics, ...details } = await evaluate(model, log, input, { onProgress });
    const truth = input.truth === undefined ? undefined : createProcess(input.truth, input.parameters);
    const fidelity = truth && measureFidelity(model, truth, log);
    const forecasts = await scoreForecasts(model, log, { ...input, seed }, { onProgress });
    const warnings = [...details.warnings, ...forecasts.warnings];
    return { result: { model: model.name, part, ...metrics, metrics, fidelity, ...forecasts, ...details, warnings } };
  }),
});
