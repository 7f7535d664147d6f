// Questions such as the analysis report on a fit, so they need a run on the events that they read.
import { InputError } from "@aftershock/base";
import type { QuestionRun } from "@aftershock/questions";
import type { Context } from "../graphql/context";
import { ApiError } from "../graphql/errors";
import { loadRun } from "../runs/run";

/** Checks that the run which such a question was given can stand for its own fit. */
export async function checkGivenFit(
  context: Context,
  question: QuestionRun,
  input: Record<string, unknown>,
  { runId, datasetVersionId }: { runId?: string; datasetVersionId: string },
): Promise<void> {
  if (!question.fitRequest || !runId) return;
  if (input.model !== undefined || input.options !== undefined) {
    throw new InputError("The run has its model already. Give either a run, or a model and its options.");
  }
  const run = await loadRun(context, runId);
  if (run.status !== "SUCCEEDED") throw new ApiError("CONFLICT", "The run is still training. Wait for it.", "runId");
  if (run.datasetVersionId !== datasetVersionId) {
    throw new InputError("The run's scores are those of its own events. Give either the run or the dataset.");
  }
}
