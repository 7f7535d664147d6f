import { InputError } from "@aftershock/base";
import type { Clock } from "@aftershock/events";
import { parseInput, placeOnClock, type QuestionRun } from "@aftershock/questions";
import { summaryOf } from "@aftershock/store";
import { loadVersion } from "../datasets/dataset-version";
import type { Context } from "../graphql/context";
import { type NewJob, runWithModel } from "../jobs/job-mutation";

/** Checks that a question has the models that it needs, and returns its input as a job stores it. */
export async function acceptInput(
  context: Context,
  question: QuestionRun,
  input: unknown,
  { models, datasetVersionId }: { models: number; datasetVersionId: string },
): Promise<Record<string, unknown>> {
  checkModelCount(question, models);
  const clock: Clock = summaryOf(await loadVersion(context, datasetVersionId)).clock;
  return parseInput(question, placeOnClock(question, input ?? {}, clock));
}

/** The job of a question that reads no events. Its times are on the clock of the run's data, which the model keeps. */
export async function onModelAlone(
  context: Context,
  kind: QuestionRun,
  runId: string,
  given: unknown,
): Promise<NewJob> {
  const { projectId, datasetVersionId } = await runWithModel(context, runId);
  return { kind, projectId, runId, input: await acceptInput(context, kind, given, { models: 1, datasetVersionId }) };
}

export function checkModelCount({ name, models: { least, most } }: QuestionRun, models: number): void {
  if (models < least) throw new InputError(`${name} needs ${runs(least)}, and was given ${models}.`);
  if (models > most) throw new InputError(`${name} takes ${runs(most)}, and was given ${models}.`);
}

function runs(count: number): string {
  return ["no run", "one run"][count] ?? `${count} runs`;
}
