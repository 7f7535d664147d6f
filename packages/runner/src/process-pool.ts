import { setMaxListeners } from "node:events";
import { QueueFull, TaskError } from "./errors";
import { FairQueue } from "./fair-queue";
import { type ProcessSettings, TaskProcess } from "./task-process";

export interface PoolSettings extends ProcessSettings {
  /** The most processes at once. By default each task starts at once. */
  size?: number;
  /** How long a task waits for a busy process before another is started, which costs time and memory. */
  growAfterSeconds?: number;
  /** How long an idle process is kept. */
  idleSeconds: number;
  /** The most tasks of one key that may wait. */
  mostWaiting?: number;
  /** Keeps a process whose task has thrown, with all that it has cached. */
  reusesAfterError?: boolean;
}

export interface RunOptions {
  /** Whose task it is. Keys take turns. */
  key?: string;
  /** The methods that the task may call, one at a time. */
  host?: object;
  /** Cancels the task, and kills its process if it has begun. */
  signal?: AbortSignal;
  /** Cancels the task only while it is waiting. */
  waitingSignal?: AbortSignal;
}

interface Waiting {
  key: string;
  since: number;
  start(child: TaskProcess): void;
  cancel(reason: unknown): void;
}

/** Child processes for one purpose, each of which does one task at a time. */
export class ProcessPool {
  private readonly queue = new FairQueue<Waiting>();
  private readonly idle = new Map<TaskProcess, NodeJS.Timeout>();
  private readonly active = new Set<TaskProcess>();
  private readonly closing = new AbortController();
  private readonly cutOff = new AbortController();
  private growth?: NodeJS.Timeout;

  constructor(private readonly settings: PoolSettings) {
    setMaxListeners(0, this.cutOff.signal);
  }

  /** The number of processes at work. */
  get busy(): number {
    return this.active.size;
  }

  /** Rejects with one of the errors in errors.ts, with a host method's error, or with the reason for a cancellation. */
  async run<Result>(task: unknown, options: RunOptions = {}): Promise<Result> {
    const { key = "", host = {}, signal, waitingSignal } = options;
    const child = await this.waitForProcess(key, [signal, waitingSignal]);
    const cancellation = signal ? AbortSignal.any([signal, this.cutOff.signal]) : this.cutOff.signal;
    let mayReuse = true;
    try {
      return (await child.run(task, host, cancellation)) as Result;
    } catch (error) {
      mayReuse = error instanceof TaskError && Boolean(this.settings.reusesAfterError);
      throw error;
    } finally {
      if (mayReuse && (await child.isReusable()) && !this.closing.signal.aborted) this.keep(child);
      else child.kill();
      this.active.delete(child);
      this.queue.finish(key);
      this.dispatch();
    }
  }

  /** Rejects waiting and new tasks with `reason`. Running ones are asked to stop, and rejected after the grace period. */
  close(reason: Error, graceSeconds = 0): void {
    this.closing.abort(reason);
    clearTimeout(this.growth);
    for (const waiting of this.queue.waiting()) waiting.cancel(reason);
    for (const child of this.idle.keys()) this.removeIdle(child).kill();
    for (const child of this.active) child.askToStop();
    if (graceSeconds === 0) this.cutOff.abort(reason);
    else setTimeout(() => this.cutOff.abort(reason), graceSeconds * 1000).unref();
  }

  private waitForProcess(key: string, signals: (AbortSignal | undefined)[]): Promise<TaskProcess> {
    return new Promise((resolve, reject) => {
      for (const signal of [this.closing.signal, ...signals]) signal?.throwIfAborted();
      if (this.queue.waiting(key).length >= (this.settings.mostWaiting ?? Infinity)) throw new QueueFull();
      const signal = AbortSignal.any(signals.filter((each) => each !== undefined));
      const onAbort = (): void => waiting.cancel(signal.reason);
      const waiting: Waiting = {
        key,
        since: performance.now(),
        start: (child) => {
          signal.removeEventListener("abort", onAbort);
          resolve(child);
        },
        cancel: (reason) => {
          signal.removeEventListener("abort", onAbort);
          this.queue.remove(key, waiting);
          reject(reason);
        },
      };
      signal.addEventListener("abort", onAbort);
      this.queue.add(key, waiting);
      this.dispatch();
    });
  }

  private dispatch(): void {
    clearTimeout(this.growth);
    while (this.queue.waiting().length > 0) {
      const delay = this.idle.size > 0 ? 0 : this.millisecondsUntilGrowth();
      if (delay === Infinity) return;
      if (delay > 0) {
        this.growth = setTimeout(() => this.dispatch(), delay).unref();
        return;
      }
      const waiting = this.queue.take() as Waiting;
      try {
        waiting.start(this.takeProcess());
      } catch (error) {
        this.queue.finish(waiting.key);
        waiting.cancel(error);
      }
    }
  }

  private millisecondsUntilGrowth(): number {
    const { size = Infinity, growAfterSeconds = 0 } = this.settings;
    if (this.active.size >= size) return Infinity;
    if (this.active.size === 0) return 0;
    const earliest = this.queue.waiting().reduce((time, { since }) => Math.min(time, since), Infinity);
    return earliest + growAfterSeconds * 1000 - performance.now();
  }

  private takeProcess(): TaskProcess {
    // The last one to finish has the warmest caches, and leaves the others to expire.
    const kept = [...this.idle.keys()].at(-1);
    const child: TaskProcess = kept ?? new TaskProcess(this.settings, () => this.removeIdle(child));
    this.active.add(this.removeIdle(child));
    return child;
  }

  private keep(child: TaskProcess): void {
    const expiry = setTimeout(() => this.removeIdle(child).kill(), this.settings.idleSeconds * 1000);
    this.idle.set(child, expiry.unref());
  }

  private removeIdle(child: TaskProcess): TaskProcess {
    clearTimeout(this.idle.get(child));
    this.idle.delete(child);
    return child;
  }
}
