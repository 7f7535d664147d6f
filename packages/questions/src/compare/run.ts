import { InputError } from "@aftershock/base";
import { readEventScores, type ScoreFile } from "@aftershock/events";
import { byHand, compareScores, type Evaluation, type EventScores, evaluate, hasInterval } from "@aftershock/inference";
import { scoredPart } from "../evaluate/scored-part";
import type { InputOf } from "../question";
import { defineRun, inOneCall, type QuestionContext } from "../steps";
import { type CompareResult, compareQuestion } from "./schema";
import { compareWithFiles, type ScoredModel } from "./with-files";

type Context = QuestionContext<InputOf<typeof compareQuestion>>;

export const compareRun = defineRun(
  compareQuestion,
  inOneCall(async (context) => {
    const file = await scoreFileOf(context);
    if (context.models !== (file ? 1 : 2)) {
      throw new InputError("compare needs two runs, or one run and another program's scores.");
    }
    if (file) return { result: await compareWithFile(context, file) };
    const models = [await context.model(0), await context.model(1)];
    const { part, log } = await scoredPart(context);
    const { resolution } = models.find(({ name }) => name !== byHand.name) ?? models[0];
    const evaluations: Evaluation[] = [];
    for (const [index, model] of models.entries()) {
      const onProgress = (done: number, total: number): void =>
        context.onProgress(index + done / total, models.length, model.name);
      // Both must see the same spreading of ties, whatever each was trained on.
      const alike = { ...model, resolution };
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

async function scoreFileOf({ input, scoreFile }: Context): Promise<Context["scoreFile"]> {
  if (input.scores === undefined) return scoreFile;
  const source = { name: input.scoresName ?? "scores.csv", bytes: Buffer.from(input.scores) };
  return { scores: await readEventScores(source), place: 1 };
}

async function compareWithFile(context: Context, file: NonNullable<Context["scoreFile"]>): Promise<CompareResult> {
  const model = await context.model();
  const { part, log } = await scoredPart(context);
  const { metrics, byEvent, warnings } = await evaluate(model, log, { ...context.input, byEvent: true }, context);
  const source = { file: context.modelSources?.[0] ?? model.name, model: model.name, marks: model.marks };
  const sides: (ScoredModel | ScoreFile)[] = [{ ...source, metrics, events: byEvent as EventScores, warnings }];
  return compareWithFiles(sides.toSpliced(file.place, 0, file.scores), part);
}
