import { OutOfMemory, ProcessPool, TaskError } from "@aftershock/runner";
import { type ExpectedError, HandOver, type Host, TaskFailure, type Tasks } from "./protocol";

export interface JobLimits {
  memoryMegabytes: number;
  threads: number;
}

/** A worker's job processes. The engine's slots bound their number. */
export class JobPool {
  private readonly pool: ProcessPool;

  constructor(private readonly limits: JobLimits) {
    this.pool = new ProcessPool({
      entry: "apps/worker/src/process/job-process.entry.ts",
      env: { AFTERSHOCK_THREADS: process.env.AFTERSHOCK_THREADS ?? String(limits.threads) },
      memoryMegabytes: limits.memoryMegabytes,
      background: true,
      // Loading the models takes a second, which the next step of a job is spared.
      idleSeconds: 30,
    });
  }

  get busy(): number {
    return this.pool.busy;
  }

  /** Rejects with `TaskFailure`, `ProcessCrash`, `HandOver`, a host call's error or the signal's reason. */
  async run<Type extends keyof Tasks>(
    type: Type,
    task: Tasks[Type]["task"],
    host: Partial<Host>,
    signal: AbortSignal,
  ): Promise<Tasks[Type]["result"]> {
    try {
      return await this.pool.run({ type, task }, { host, signal });
    } catch (error) {
      throw this.failureOf(error);
    }
  }

  /** Asks each fit to checkpoint and stop. A task that is still running after the grace period is cut off. */
  drain(graceSeconds: number): void {
    this.pool.close(new HandOver(), graceSeconds);
  }

  private failureOf(error: unknown): unknown {
    if (error instanceof OutOfMemory) {
      return new TaskFailure(
        `It ran out of memory: this worker allows a job ${this.limits.memoryMegabytes} MB. ` +
          "Use a smaller model, batch or number of samples, or raise the worker's --job-memory.",
      );
    }
    if (!(error instanceof TaskError)) return error;
    const expected = error.expected as ExpectedError | undefined;
    if (expected === "handOver") return new HandOver();
    return new TaskFailure(error.message, expected === "badInput" ? undefined : error.trace);
  }
}
