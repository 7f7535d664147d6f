import type { EngineKind, Schedule, Work } from "@aftershock/store";
import type { ComputeQueue } from "@aftershock/workflows";
import type { Activities } from "./activities";

/** All that differs between the two engines. Unlike `Engine`'s, these calls wait and may fail. */
export interface Driver {
  readonly kind: EngineKind;
  /** Does nothing if the workflow is under way. */
  start(work: Work): Promise<void>;
  cancel(work: Work): Promise<void>;
  /** Sets timers for just the schedules that `readActive` returns. */
  syncSchedules(readActive: () => Promise<Schedule[]>): Promise<void>;
  /** Runs workflows, and `slots` activities at once from each of `queues`, until `stopping` aborts and they have ended. */
  serve(activities: Activities, queues: ComputeQueue[], slots: number, stopping: AbortSignal): Promise<Serving>;
  close(): Promise<void>;
}

export interface Serving {
  /** Rejects if the worker breaks down. */
  ended: Promise<unknown>;
}
