import { parseDuration, parseTime } from "@aftershock/events";
import { type IntensityCurve, type IntensityRequest, intensityCurve, type PredictRequest } from "@aftershock/inference";
import { predictQuestion } from "@aftershock/questions/predict/schema";
import type { Workspace } from "../compute/workspace";
import { type GivenEvent, logOfEvents } from "../datasets/given-events";
import { ApiError } from "../graphql/errors";
import { LIMITS } from "../limits";
import { answerWithinLimits, contextOf } from "../questions/answer-task";

export interface PredictInput extends Omit<PredictRequest, "at" | "elapsed" | "deadline"> {
  runId: string;
  /** A dataset version's id, or the events themselves. */
  history: string | GivenEvent[];
  /** Used where no `sequences` are named. */
  first: number;
  at?: number | string;
  elapsed?: number | string;
  deadline?: number | string;
}

/** Asks the question `predict` of the events that the arguments of `Run.predict` pick. */
export async function predictTask(
  { runId, history, first, at, elapsed, deadline, ...request }: PredictInput,
  workspace: Workspace,
): Promise<unknown> {
  const { spec } = await workspace.model(runId);
  const whole = typeof history === "string" ? await workspace.log(history) : logOfEvents(history, spec);
  const log = request.sequences ? whole : { ...whole, sequences: whole.sequences.slice(0, first) };
  const input = {
    ...request,
    ...(at !== undefined && { at: parseTime(at, log.clock, "at") }),
    ...(elapsed && { elapsed: parseDuration(elapsed, log.clock, "elapsed") }),
    ...(deadline !== undefined && { deadline: deadline ? parseDuration(deadline, log.clock, "deadline") : 0 }),
  };
  const context = contextOf({ input, seed: 0, datasetVersionId: "", runIds: [runId] }, workspace);
  return answerWithinLimits(predictQuestion.name, { ...context, events: async () => log });
}

export async function intensityTask(
  { runId, versionId, ...request }: IntensityRequest & { runId: string; versionId: string },
  workspace: Workspace,
): Promise<IntensityCurve> {
  const model = await workspace.model(runId);
  if ((request.points ?? 0) * model.spec.marks.length > LIMITS.resultNumbers) {
    throw new ApiError("LIMIT_EXCEEDED", "The answer would be too large. Ask for fewer points.", "points");
  }
  return intensityCurve(model, await workspace.log(versionId), request);
}
