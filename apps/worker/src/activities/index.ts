import { isFinished, nextTrials, openFiring, type Store } from "@aftershock/store";
import type { ComputeActivities, ControlActivities } from "@aftershock/workflows";
import { awaitWork } from "./await-work";
import { judgeCandidate, scoreCurrentModel } from "./firing-contest";
import { closeFiring, refreshJobs } from "./firing-refresh";
import { trainCandidate } from "./firing-retrain";
import { nextJobSteps, runJobStep } from "./job-steps";
import type { Resources } from "./resources";
import { trainRun } from "./train-run";

export interface Activities {
  control: ControlActivities;
  compute: ComputeActivities;
}

export function createActivities(resources: Resources): Activities {
  const { store } = resources;
  // These stages take turns: each needs a second connection to read its data, and many could exhaust the pool.
  let lastStage: Promise<unknown> = Promise.resolve();
  const inTurn =
    <Result>(stage: (store: Store, firingId: string) => Promise<Result>) =>
    (firingId: string): Promise<Result> => {
      const begun = lastStage.then(() => stage(store, firingId));
      lastStage = begun.catch(() => {});
      return begun;
    };
  return {
    compute: {
      trainRun: (runId) => trainRun(resources, runId),
      runJobStep: (jobId, step) => runJobStep(resources, jobId, step),
    },
    control: {
      queueOfRun: async (id) => {
        const run = await store.db.run.findUnique({ where: { id }, select: { status: true, device: true } });
        if (!run || isFinished(run.status)) return null;
        return run.device === "GPU" ? "gpu" : "cpu";
      },
      nextJobSteps: (jobId, most) => nextJobSteps(resources, jobId, most),
      nextTrials: (sweepId, most) => store.db.$transaction((db) => nextTrials(db, sweepId, most)),
      awaitWork: (work) => awaitWork(resources, work),
      openFiring: (scheduleId, dueAt) => store.db.$transaction((db) => openFiring(db, scheduleId, new Date(dueAt))),
      trainCandidate: inTurn(trainCandidate),
      scoreCurrentModel: inTurn(scoreCurrentModel),
      judgeCandidate: inTurn(judgeCandidate),
      refreshJobs: (firingId) => refreshJobs(store, firingId),
      closeFiring: inTurn(closeFiring),
    },
  };
}
