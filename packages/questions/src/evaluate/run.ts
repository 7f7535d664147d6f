import { InputError } from "@aftershock/base";
import { parseSplit } from "@aftershock/events";
import { checkEvaluateRequest, evaluate, measureFidelity } from "@aftershock/inference";
import { createProcess } from "@aftershock/process";
import { defineRun, inOneCall } from "../steps";
import { evaluateQuestion } from "./schema";
import { scoredPart } from "./scored-part";

export const evaluateRun = defineRun(evaluateQuestion, {
  check: ({ split, truth, parameters, ...request }) => {
    checkEvaluateRequest(request);
    if (split !== undefined) parseSplit(split);
    if (truth !== undefined) createProcess(truth, parameters);
    else if (parameters) throw new InputError("--set gives a parameter of the process that --truth names.");
  },
  ...inOneCall(async (context) => {
    const { input, onProgress } = context;
    const model = await context.model();
    const { part, log } = await scoredPart(context);
    const { metrics, ...details } = await evaluate(model, log, input, { onProgress });
    const truth = input.truth === undefined ? undefined : createProcess(input.truth, input.parameters);
    const fidelity = truth && measureFidelity(model, truth, log);
    return { result: { model: model.name, part, ...metrics, metrics, fidelity, ...details } };
  }),
});
