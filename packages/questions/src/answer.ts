import type { Answer, QuestionContext, QuestionRun } from "./steps";

/** Runs all the steps of a question in this process, one part after another. */
export async function answerHere(
  question: QuestionRun,
  context: QuestionContext<Record<string, unknown>>,
): Promise<Answer<unknown>> {
  const parts = await question.plan({ ...context, isAlone: true });
  const outputs: unknown[] = [];
  for (const [index, part] of parts.entries()) {
    const onProgress = (done: number, total: number, stage?: string): void => {
      const share = (index + (done / total || 0)) / parts.length;
      context.onProgress(Math.round(100 * share), 100, stage);
    };
    outputs.push(await question.runPart(part, { ...context, onProgress }));
  }
  return question.merge(outputs, context);
}

/** The warnings that a result holds, if it is of a kind that has any. */
export function warningsOf(result: unknown): string[] {
  return (result as { warnings?: string[] }).warnings ?? [];
}
