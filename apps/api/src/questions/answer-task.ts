import type { FitSummary } from "@aftershock/inference";
import { answerHere, findQuestion } from "@aftershock/questions";
import { loadWorkData } from "@aftershock/store";
import type { Workspace } from "../compute/workspace";

export interface AnswerInput {
  question: string;
  /** Checked, and with its times on the data's clock. */
  input: Record<string, unknown>;
  seed: number;
  datasetVersionId: string;
  runIds: string[];
}

export async function answerTask(
  { question, input, seed, datasetVersionId, runIds }: AnswerInput,
  workspace: Workspace,
): Promise<unknown> {
  const { store } = workspace;
  const firstRun = async () => (runIds.length > 0 ? store.db.run.findUnique({ where: { id: runIds[0] } }) : null);
  const { result } = await answerHere(findQuestion(question), {
    input,
    seed,
    models: runIds.length,
    events: () => workspace.log(datasetVersionId),
    splits: async () => {
      const run = await firstRun();
      // On its own events, a run's parts are those that it saw.
      const own = run?.datasetVersionId === datasetVersionId ? run : null;
      return loadWorkData(store, { datasetVersionId, split: own?.split ?? null, holdout: own?.holdout ?? null });
    },
    model: (index = 0) => workspace.model(runIds[index]),
    fitSummary: async () => (await firstRun())?.report as unknown as FitSummary,
    onProgress: () => {},
    warn: () => {},
  });
  return result;
}
