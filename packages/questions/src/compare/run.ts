import { compareScores, type Evaluation, evaluate, hasInterval } from "@aftershock/inference";
import { scoredPart } from "../evaluate/scored-part";
import { defineRun, inOneCall } from "../steps";
import { compareQuestion } from "./schema";

export const compareRun = defineRun(
  compareQuestion,
  inOneCall(async (context) => {
    const models = [await context.model(0), await context.model(1)];
    const { part, log } = await scoredPart(context);
    const evaluations: Evaluation[] = [];
    for (const [index, model] of models.entries()) {
      const onProgress = (done: number, total: number): void =>
        context.onProgress(index + done / total, models.length, model.name);
      // Both must see the same spreading of ties, whatever each was trained on.
      const alike = { ...model, resolution: models[0].resolution };
      evaluations.push(await evaluate(alike, log, context.input, { onProgress }));
    }
    const comparison = compareScores(evaluations[0].scores, evaluations[1].scores);
    const warnings = [...new Set(evaluations.flatMap((evaluation) => evaluation.warnings))];
    if (part !== "all" && models[0].split?.shares !== models[1].split?.shares) {
      warnings.push("The models were fitted with different splits, so one may have trained on these events.");
    }
    const [first, second] = models.map(({ name }, index) => ({
      file: context.modelSources?.[index] ?? name,
      model: name,
      metrics: evaluations[index].metrics,
    }));
    const interval = hasInterval(comparison) ? comparison.interval : null;
    return { result: { ...comparison, interval, part, marks: models[0].marks, first, second, warnings } };
  }),
);
