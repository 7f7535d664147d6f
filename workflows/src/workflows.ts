import type { Work, WorkKind } from "@aftershock/store";
import { inParallel } from "./in-parallel";
import type { Orchestration, Workflow } from "./orchestration";

/** How many steps or trials one execution takes on. */
const BATCH = 200;
/** How many parts of one job may be queued at once, which lets other jobs in between. */
const PARTS_IN_FLIGHT = 16;

/** Epochs and checkpoints go to Postgres, so this history has the same dozen events however long the fit. */
const run: Workflow = async (flow, runId) => {
  const queue = await flow.control.queueOfRun(runId);
  if (queue) await flow.on(queue).trainRun(runId);
  return "done";
};

/** The plan, then the parts side by side, then the merge. */
const job: Workflow = async (flow, jobId) => {
  const steps = await flow.control.nextJobSteps(jobId, BATCH);
  await inParallel(steps, PARTS_IN_FLIGHT, (step) => flow.on("jobs").runJobStep(jobId, step));
  return steps.length > 0 ? "again" : "done";
};

const sweep: Workflow = async (flow, sweepId) => {
  const { runIds, concurrency } = await flow.control.nextTrials(sweepId, BATCH);
  await inParallel(runIds, concurrency, (id) => flow.child({ kind: "run", id }));
  return runIds.length > 0 ? "again" : "done";
};

const firing: Workflow = async (flow, firingId) => {
  const perform = (works: Work[]): Promise<unknown> => Promise.all(works.map(flow.child));
  await perform(await flow.control.trainCandidate(firingId));
  await perform(await flow.control.scoreCurrentModel(firingId));
  await flow.control.judgeCandidate(firingId);
  await perform(await flow.control.refreshJobs(firingId));
  await flow.control.closeFiring(firingId);
  return "done";
};

export const WORKFLOWS: Record<WorkKind, Workflow> = { run, job, sweep, firing };

/** What a schedule's timer starts. `dueAt` is in ISO 8601. */
export async function onScheduleDue(flow: Orchestration, scheduleId: string, dueAt: string): Promise<void> {
  const id = await flow.control.openFiring(scheduleId, dueAt);
  if (id) await flow.child({ kind: "firing", id });
}
