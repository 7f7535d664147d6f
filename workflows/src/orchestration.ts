import type { Work } from "@aftershock/store";

/** Training has a queue for each device. Other jobs have their own, so that a forecast never waits behind a fit. */
export type ComputeQueue = "cpu" | "gpu" | "jobs";

/** Long work in a job process. Each records its own outcome, a failure included, and throws only to be tried again. */
export interface ComputeActivities {
  trainRun(runId: string): Promise<void>;
  /** `step` is "plan", "merge" or a part's number. */
  runJobStep(jobId: string, step: string): Promise<void>;
}

/** Short reads and writes. Any of them may be repeated, and does nothing for work that has ended. */
export interface ControlActivities {
  /** The queue that a run is to wait in, or null if it has ended. */
  queueOfRun(runId: string): Promise<ComputeQueue | null>;
  /** The steps of a job that can be done now, `most` at most; none once it has ended. */
  nextJobSteps(jobId: string, most: number): Promise<string[]>;
  /** A sweep's unfinished trials, `most` at most. With none left, it ends the sweep. */
  nextTrials(sweepId: string, most: number): Promise<{ runIds: string[]; concurrency: number }>;
  /** Returns once the work has ended. */
  awaitWork(work: Work): Promise<void>;
  /** Records that a schedule is due, and returns the firing's id, or null if it is not to fire. */
  openFiring(scheduleId: string, dueAt: string): Promise<string | null>;
  /** These three each create the run or the jobs of one stage of a firing, and return them. */
  trainCandidate(firingId: string): Promise<Work[]>;
  scoreCurrentModel(firingId: string): Promise<Work[]>;
  refreshJobs(firingId: string): Promise<Work[]>;
  judgeCandidate(firingId: string): Promise<void>;
  closeFiring(firingId: string): Promise<void>;
}

/** All that a workflow may do. Temporal and the embedded engine each supply one. */
export interface Orchestration {
  control: ControlActivities;
  on(queue: ComputeQueue): ComputeActivities;
  /** Runs the work's own workflow as a child, to its end. */
  child(work: Work): Promise<void>;
}

/**
 * "again" asks for a fresh execution with an empty history, which keeps histories bounded. A workflow keeps no state
 * of its own, so an engine may also begin it again from the top at any moment.
 */
export type Workflow = (flow: Orchestration, id: string) => Promise<"done" | "again">;

export function workflowId({ kind, id }: Work): string {
  return `${kind}-${id}`;
}
