import { OutOfMemory, ProcessCrash, ProcessPool, QueueFull, TaskError, TimeLimitExceeded } from "@aftershock/runner";
import { ApiError } from "../graphql/errors";
import { LIMITS } from "../limits";
import type { Compute, Requester } from "./compute";
import type { Refusal } from "./refusal";
import { type Lane, TASKS, type TaskInput, type TaskName, type TaskResult } from "./tasks";

/** Runs each task in a child process. A task that hangs or exhausts its memory fails alone. */
export class ComputePools implements Compute {
  /** Each lane has a pool of its own, so that a prediction never waits for a chart, nor a chart for an import. */
  private readonly pools: Record<Lane, ProcessPool>;

  constructor(databaseUrl: string) {
    const poolOf = (seconds: number, size = 2): ProcessPool =>
      new ProcessPool({
        entry: "apps/api/src/compute/compute.entry.ts",
        env: { DATABASE_URL: databaseUrl },
        seconds,
        size,
        // A second process needs its own copies of the data, so it is started only for a task that has waited.
        growAfterSeconds: 1.5,
        idleSeconds: 15 * 60,
        mostWaiting: LIMITS.queuedComputations,
        reusesAfterError: true,
        temporaryFolder: true,
        showsErrors: true,
      });
    // Monitors keep their events in memory between checks, so one process has them all.
    this.pools = {
      prediction: poolOf(60),
      view: poolOf(120),
      bulk: poolOf(3600),
      feed: poolOf(600),
      panel: poolOf(60),
      slowPanel: poolOf(300),
      monitor: poolOf(600, 1),
    };
  }

  async run<Name extends TaskName>(
    name: Name,
    input: TaskInput<Name>,
    { userId, signal }: Requester,
  ): Promise<TaskResult<Name>> {
    try {
      return await this.pools[TASKS[name].lane].run({ name, input }, { key: userId, waitingSignal: signal });
    } catch (error) {
      if (signal?.aborted && error === signal.reason) throw new ApiError("CONFLICT", "The request was abandoned.");
      throw apiErrorOf(error);
    }
  }

  async close(): Promise<void> {
    const stopping = new ApiError("INTERNAL", "The server is stopping. Try again once it is back.");
    for (const pool of Object.values(this.pools)) pool.close(stopping);
  }
}

function apiErrorOf(error: unknown): unknown {
  if (error instanceof QueueFull) {
    return new ApiError("LIMIT_EXCEEDED", "You have too many computations waiting. Try again shortly.");
  }
  if (error instanceof TimeLimitExceeded) {
    return new ApiError("LIMIT_EXCEEDED", `This took more than ${error.seconds} seconds. Ask for less at once.`);
  }
  if (error instanceof ProcessCrash || error instanceof OutOfMemory) {
    return new ApiError("INTERNAL", "The computation's process ended, perhaps for lack of memory.");
  }
  if (!(error instanceof TaskError)) return error;
  const refusal = error.expected as Refusal | undefined;
  return refusal ? new ApiError(refusal.code, refusal.message, refusal.field) : new Error(error.trace);
}
