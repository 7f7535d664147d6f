import type { z } from "zod";
import { NO_MODEL, ONE_MODEL } from "./question";
import type { AnswerFile, QuestionContext, QuestionRun, Steps } from "./steps";

export type JobContext<Input> = QuestionContext<Input>;
export type JobFileContent = AnswerFile;

/** A kind of job that has no schema of its result and no views. */
export function defineJob<Schema extends z.ZodObject, Part, Output, Result>(
  kind: { name: string; input: Schema; needsModel: boolean } & Steps<z.output<Schema>, Part, Output, Result>,
): QuestionRun & Steps<z.output<Schema>, Part, Output, Result> {
  return { ...kind, models: kind.needsModel ? ONE_MODEL : NO_MODEL } as never;
}
