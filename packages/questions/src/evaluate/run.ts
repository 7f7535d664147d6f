import { InputError } from "@aftershock/base";
import { parseSplit } from "@aftershock/events";
import {
  checkEvaluateRequest,
  checkForecastScoring,
  type EventScores,
  evaluate,
  eventScoresCsv,
  measureFidelity,
  scoreForecasts,
} from "@aftershock/inference";
import { createProcess } from "@aftershock/process";
import { type AnswerFile, defineRun, inOneCall } from "../steps";
import { EVENT_SCORES_FILE, evaluateQuestion } from "./schema";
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
    const { metrics, byEvent, ...details } = await evaluate(model, log, input, { onProgress });
    const truth = input.truth === undefined ? undefined : createProcess(input.truth, input.parameters);
    const fidelity = truth && measureFidelity(model, truth, log);
    const forecasts = await scoreForecasts(model, log, { ...input, seed }, { onProgress });
    const warnings = [...details.warnings, ...forecasts.warnings];
    const result = { model: model.name, part, ...metrics, metrics, fidelity, ...forecasts, ...details, warnings };
    return { result, files: byEvent && [eventScoresFile(byEvent)] };
  }),
});

/** Millions of rows would not fit in one string. */
function eventScoresFile(scores: EventScores): AnswerFile {
  const lines = Array.from(eventScoresCsv(scores), (line) => Buffer.from(line));
  return { name: EVENT_SCORES_FILE, contentType: "text/csv; charset=utf-8", bytes: Buffer.concat(lines) };
}
