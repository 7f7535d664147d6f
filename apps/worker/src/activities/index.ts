import { isFinished, nextTrials, openFiring } from "@aftershock/store";
import type { ComputeActivities, ControlActivities } from "@aftershock/workflows";
import { awaitWork } from "./await-work";
import { closeFiring, refreshJobs } from "./firing-refresh";
import { judgeCandidate, scoreCurrentModel, trainCandidate } from "./firing-retrain";
import { nextJobSteps, runJobStep } from "./job-steps";
import type { Resources } from "./resources";
import { trainRun } from "./train-run";

export interface Activities {
  control: ControlActivities;
  compute: ComputeActivities;
}

export function createActivities(resources: Resources): Activities {
  const { store } = resources;
  // Firings start one at a time: each needs a second connection to read its data, and many could exhaust the pool.
  let lastFiring: Promise<unknown> = Promise.resolve();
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
      trainCandidate: (firingId) => {
        const begun = lastFiring.then(() => trainCandidate(store, firingId));
        lastFiring = begun.catch(() => {});
        return begun;
      },
      scoreCurrentModel: (firingId) => scoreCurrentModel(store, firingId),
      judgeCandidate: (firingId) => judgeCandidate(store, firingId),
      refreshJobs: (firingId) => refreshJobs(store, firingId),
      closeFiring: (firingId) => closeFiring(store, firingId),
    },
  };
}
