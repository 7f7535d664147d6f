import { type EventLog, parseDuration, parseTime } from "@aftershock/events";
import {
  type IntensityCurve,
  type IntensityRequest,
  intensityCurve,
  type Predictions,
  type PredictRequest,
  predict,
} from "@aftershock/inference";
import type { Workspace } from "../compute/workspace";
import { type GivenEvent, logOfEvents } from "../datasets/given-events";
import { ApiError } from "../graphql/errors";
import { LIMITS } from "../limits";

export interface PredictInput extends Omit<PredictRequest, "at" | "elapsed"> {
  runId: string;
  /** A dataset version's id, or the events themselves. */
  history: string | GivenEvent[];
  /** Used where no `sequences` are named. */
  first: number;
  at?: number | string;
  elapsed?: number | string;
}

export async function predictTask(
  { runId, history, first, at, elapsed, ...request }: PredictInput,
  workspace: Workspace,
): Promise<Predictions> {
  const model = await workspace.model(runId);
  const whole = typeof history === "string" ? await workspace.log(history) : logOfEvents(history, model.spec);
  const log: EventLog = request.sequences ? whole : { ...whole, sequences: whole.sequences.slice(0, first) };
  const perMark = 10 + (request.levels?.length ?? 0) + (request.densityPoints ?? 0);
  if ((request.sequences ?? log.sequences).length * model.spec.marks.length * perMark > LIMITS.resultNumbers) {
    throw new ApiError("LIMIT_EXCEEDED", "The answer would be too large. Ask for fewer sequences or density points.");
  }
  return predict(model, log, {
    ...request,
    ...(at !== undefined && { at: parseTime(at, log.clock, "at") }),
    ...(elapsed && { elapsed: parseDuration(elapsed, log.clock, "elapsed") }),
  });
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
