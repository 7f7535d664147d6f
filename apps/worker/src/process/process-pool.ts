import { JobProcess, type ProcessLimits } from "./job-process";
import { HandOver, type Host, type Tasks } from "./protocol";

const KEEP_IDLE_MS = 30_000;

/** A worker's job processes. One that has finished a task is kept a while, since loading the models takes a second. */
export class ProcessPool {
  private readonly idle = new Map<JobProcess, NodeJS.Timeout>();
  private readonly active = new Set<JobProcess>();
  private readonly outOfTime = new AbortController();
  private draining = false;

  constructor(private readonly limits: ProcessLimits) {}

  get busy(): number {
    return this.active.size;
  }

  async run<Type extends keyof Tasks>(
    type: Type,
    task: Tasks[Type]["task"],
    host: Partial<Host>,
    signal: AbortSignal,
  ): Promise<Tasks[Type]["result"]> {
    const process = await this.take();
    this.active.add(process);
    try {
      if (this.draining) throw new HandOver();
      const result = await process.run(type, task, host, AbortSignal.any([signal, this.outOfTime.signal]));
      if (this.draining) process.kill();
      else this.keep(process);
      return result;
    } catch (error) {
      process.kill();
      throw error;
    } finally {
      this.active.delete(process);
    }
  }

  /** Asks each fit to checkpoint and stop. A task that is still going after the grace period is cut off. */
  drain(graceSeconds: number): void {
    this.draining = true;
    for (const process of this.idle.keys()) this.remove(process).kill();
    for (const process of this.active) process.handOver();
    setTimeout(() => this.outOfTime.abort(new HandOver()), graceSeconds * 1000).unref();
  }

  private async take(): Promise<JobProcess> {
    for (const process of this.idle.keys()) {
      if (await this.remove(process).isReusable()) return process;
      process.kill();
    }
    return new JobProcess(this.limits);
  }

  private keep(process: JobProcess): void {
    const expiry = setTimeout(() => this.remove(process).kill(), KEEP_IDLE_MS);
    this.idle.set(process, expiry);
  }

  private remove(process: JobProcess): JobProcess {
    clearTimeout(this.idle.get(process));
    this.idle.delete(process);
    return process;
  }
}
