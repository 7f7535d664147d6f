import type { ChangeFeed, Store } from "@aftershock/store";
import type { Logger } from "pino";
import type { Counter, Histogram } from "prom-client";
import type { JobPool } from "../process/job-pool";

/** What a worker hands to its activities. */
export interface Resources {
  workerId: string;
  store: Store;
  changes: ChangeFeed;
  processes: JobPool;
  logger: Logger;
  metrics: { attempts: Counter<"kind" | "outcome">; seconds: Histogram<"kind"> };
  /** Aborts when the worker begins to stop. */
  stopping: AbortSignal;
}
