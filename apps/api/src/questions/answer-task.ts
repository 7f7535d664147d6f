import type { FitSummary } from "@aftershock/inference";
import { answerHere, findQuestion, type QuestionContext } from "@aftershock/questions";
import { loadOwnSplits } from "@aftershock/store";
import type { Workspace } from "../compute/workspace";
import { ApiError } from "../graphql/errors";
import { LIMITS } from "../limits";

type Context = QuestionContext<Record<string, unknown>>;

export interface AnswerInput {
  question: string;
  /** Checked, and with its times on the data's clock. */
  input: Record<string, unknown>;
  seed: number;
  datasetVersionId: string;
  runIds: string[];
}

export function answerTask({ question, ...asked }: AnswerInput, workspace: Workspace): Promise<unknown> {
  return answerWithinLimits(question, contextOf(asked, workspace));
}

export async function answerWithinLimits(name: string, context: Context): Promise<unknown> {
  const question = findQuestion(name);
  if (((await question.size?.(context)) ?? 0) > LIMITS.resultNumbers) {
    throw new ApiError("LIMIT_EXCEEDED", "The answer would be too large. Ask for fewer sequences, events or points.");
  }
  return (await answerHere(question, context)).result;
}

export function contextOf(
  { input, seed, datasetVersionId, runIds }: Omit<AnswerInput, "question">,
  workspace: Workspace,
): Context {
  const { store } = workspace;
  const firstRun = async () => (runIds.length > 0 ? store.db.run.findUnique({ where: { id: runIds[0] } }) : null);
  return {
    input,
    seed,
    models: runIds.length,
    modelSources: runIds,
    events: () => workspace.log(datasetVersionId),
    data: () => workspace.data(datasetVersionId),
    ownSplits: async () => {
      const run = await firstRun();
      return run?.datasetVersionId === datasetVersionId ? loadOwnSplits(store, run) : undefined;
    },
    model: (index = 0) => workspace.model(runIds[index]),
    fitSummary: async () => (await firstRun())?.report as unknown as FitSummary,
    onProgress: () => {},
    warn: () => {},
  };
}
