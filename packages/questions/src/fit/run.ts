// A fit has no steps: on a server it is a run, with epochs and checkpoints, and not a job.
import type { EventData } from "@aftershock/events";
import { type FitHooks, type FitSummary, type FittedModel, fit } from "@aftershock/inference";
import type { InputOf } from "../question";
import type { FitAnswer, fitQuestion } from "./schema";

export async function answerFit(
  data: EventData,
  input: InputOf<typeof fitQuestion> & { seed?: number },
  hooks?: FitHooks,
): Promise<{ model: FittedModel; result: FitAnswer }> {
  const { model, summary } = await fit(data, input, hooks);
  return { model, result: fitAnswerOf(summary) };
}

/** Leaves out the scores of each block of events, which only a paired test needs. */
export function fitAnswerOf({ scores: _, ...summary }: FitSummary): FitAnswer {
  return summary;
}
