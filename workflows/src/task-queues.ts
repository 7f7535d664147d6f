import type { ComputeQueue } from "./orchestration";

/** The name that an engine knows a queue by. Workflows and control activities share "control". */
export function taskQueue(queue: ComputeQueue | "control"): string {
  return `aftershock-${queue}`;
}

/** An activity that has been silent for this long is given to another worker. */
export const HEARTBEAT_TIMEOUT_SECONDS = 10;
