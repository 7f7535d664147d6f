import type { FitSummary } from "@aftershock/inference";
import { loadDataset, loadOwnSplits, loadWorkData, type Prisma, type Store } from "@aftershock/store";
import { type Host, TaskFailure } from "../process/protocol";

export interface Sources {
  datasetVersionId: string | null;
  holdout: Prisma.JsonValue;
  split: string | null;
  /** The run whose model is read. */
  runId: string | null;
}

/** Answers a job process's requests for events and for a model. */
export function hostReads(
  store: Store,
  { datasetVersionId, holdout, split, runId }: Sources,
): Pick<Host, "data" | "splits" | "ownSplits" | "modelFile" | "fitSummary"> {
  const versionId = (): string => {
    if (!datasetVersionId) throw new TaskFailure("It needs a dataset, and was given none.");
    return datasetVersionId;
  };
  const noModel = new TaskFailure("It needs the model of a run that has succeeded, and its run has not.");
  return {
    splits: () => loadWorkData(store, { datasetVersionId: versionId(), holdout, split }),
    ownSplits: () => loadOwnSplits(store, { datasetVersionId: versionId(), holdout, split }),
    data: () => loadDataset(store, versionId()),
    modelFile: async () => {
      const file = runId && (await store.db.modelFile.findUnique({ where: { runId } }));
      if (!file) throw noModel;
      return file.bytes;
    },
    fitSummary: async () => {
      const run = runId ? await store.db.run.findUnique({ where: { id: runId } }) : null;
      if (!run?.report) throw noModel;
      return run.report as unknown as FitSummary;
    },
  };
}
