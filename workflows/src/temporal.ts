import type { Work, WorkKind } from "@aftershock/store";
import {
  type ActivityOptions,
  continueAsNew,
  executeChild,
  isCancellation,
  proxyActivities,
  workflowInfo,
} from "@temporalio/workflow";
import { type ComputeActivities, type ControlActivities, type Orchestration, workflowId } from "./orchestration";
import { HEARTBEAT_TIMEOUT_SECONDS, taskQueue } from "./task-queues";
import { onScheduleDue, WORKFLOWS } from "./workflows";

// This module is the root of Temporal's workflow bundle: each export is a workflow type.

/** Tries are unlimited here: the activities count them in Postgres, and record a failure when they give up. */
const ACTIVITY_OPTIONS: ActivityOptions = {
  startToCloseTimeout: "30 days",
  heartbeatTimeout: HEARTBEAT_TIMEOUT_SECONDS * 1000,
  retry: { initialInterval: "1 second", backoffCoefficient: 1.3, maximumInterval: "10 seconds" },
  cancellationType: "TRY_CANCEL",
};

const flow: Orchestration = {
  control: proxyActivities<ControlActivities>(ACTIVITY_OPTIONS),
  on: (queue) => proxyActivities<ComputeActivities>({ ...ACTIVITY_OPTIONS, taskQueue: taskQueue(queue) }),
  child,
};

export const run = workflowOf("run");
export const job = workflowOf("job");
export const sweep = workflowOf("sweep");
export const firing = workflowOf("firing");

export function scheduleDue(scheduleId: string): Promise<void> {
  // Temporal ends the id of a scheduled workflow with the time for which it was due.
  const dueAt = workflowInfo().workflowId.slice(-"2000-01-01T00:00:00Z".length);
  return onScheduleDue(flow, scheduleId, dueAt);
}

function workflowOf(kind: WorkKind): (id: string) => Promise<void> {
  return async (id) => {
    if ((await WORKFLOWS[kind](flow, id)) === "again") await continueAsNew(id);
  };
}

async function child(work: Work): Promise<void> {
  try {
    await executeChild(work.kind, { workflowId: workflowId(work), args: [work.id], parentClosePolicy: "ABANDON" });
  } catch (error) {
    // The child was cancelled on its own, or was already running. If this workflow is cancelled too, the wait throws.
    const wasStarted = error instanceof Error && error.name === "WorkflowExecutionAlreadyStartedError";
    if (!wasStarted && !isCancellation(error)) throw error;
    await flow.control.awaitWork(work);
  }
}
