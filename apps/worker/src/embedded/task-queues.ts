import { createHash } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { announceChange, type ChangeFeed, LeaseLostError, type Store } from "@aftershock/store";
import { type ComputeQueue, HEARTBEAT_TIMEOUT_SECONDS, taskQueue } from "@aftershock/workflows";
import PgBoss from "pg-boss";
import type { Logger } from "pino";
import { HandOver } from "../process/protocol";

const POLL_MS = 1000;
const HEARTBEAT_EVERY_MS = 2000;

type Queue = ComputeQueue | "control";
const QUEUES: Queue[] = ["control", "cpu", "gpu", "jobs"];

/** Tasks in pg-boss, with what it lacks: one task for each key, heartbeats, and waiting for a task to end. */
export class TaskQueues {
  private constructor(
    private readonly boss: PgBoss,
    private readonly store: Store,
    private readonly changes: ChangeFeed,
    private readonly logger: Logger,
  ) {}

  static async open(store: Store, changes: ChangeFeed, logger: Logger): Promise<TaskQueues> {
    const db = { executeSql: (text: string, values: unknown[]) => store.pool.query(text, values) };
    const boss = new PgBoss({ db, schedule: false, maintenanceIntervalSeconds: 2 });
    boss.on("error", (error) => logger.warn({ reason: error.message }, "the job queue is out of reach"));
    await boss.start();
    for (const name of QUEUES.map(taskQueue)) {
      await boss.createQueue(name, {
        name,
        retryLimit: 2 ** 30,
        retryDelay: 1,
        expireInSeconds: HEARTBEAT_TIMEOUT_SECONDS,
      });
    }
    return new TaskQueues(boss, store, changes, logger);
  }

  /** Does nothing if a task with this key is waiting or under way. */
  async post(queue: Queue, key: string, data: object, startAfter?: Date): Promise<void> {
    const posted = await this.boss.send(taskQueue(queue), data, { id: idOf(key), ...(startAfter && { startAfter }) });
    if (posted) await announceChange(this.store.db, taskQueue(queue));
  }

  async remove(queue: Queue, key: string): Promise<void> {
    await this.removeById(queue, idOf(key));
  }

  /** Posts a task, and returns once it has been done or removed. */
  async perform(queue: Queue, key: string, data: object, signal: AbortSignal): Promise<void> {
    await this.post(queue, key, data);
    for await (const _ of this.changes.watch(idOf(key), signal)) {
      if (!(await this.boss.getJobById(taskQueue(queue), idOf(key)))) return;
    }
    throw new HandOver();
  }

  /** Runs up to `slots` tasks at once until `stopping` aborts. A task that throws, or whose worker dies, is retried. */
  async consume<Data>(
    queue: Queue,
    slots: number,
    stopping: AbortSignal,
    handle: (data: Data, removed: AbortSignal) => Promise<void>,
  ): Promise<void> {
    const name = taskQueue(queue);
    const held = new Map<string, AbortController>();
    const heartbeat = setInterval(() => this.keepAlive(name, held).catch(() => {}), HEARTBEAT_EVERY_MS);
    let pause = new AbortController();
    const wake = (): void => pause.abort();
    const stopListening = this.changes.listen(name, wake);
    stopping.addEventListener("abort", wake);
    while (!stopping.aborted || held.size > 0) {
      pause = new AbortController();
      const batchSize = stopping.aborted ? 0 : Math.min(slots - held.size, 100);
      const tasks = batchSize > 0 ? await this.boss.fetch<Data>(name, { batchSize }).catch(() => []) : [];
      for (const { id, data } of tasks.filter((task) => !held.has(task.id))) {
        const removed = new AbortController();
        held.set(id, removed);
        void this.settle(queue, id, handle(data, removed.signal)).finally(() => held.delete(id) && wake());
      }
      await sleep(POLL_MS, undefined, { signal: pause.signal }).catch(() => {});
    }
    clearInterval(heartbeat);
    stopListening();
  }

  close(): Promise<void> {
    return this.boss.stop({ graceful: false, wait: true });
  }

  private async settle(queue: Queue, id: string, work: Promise<void>): Promise<void> {
    try {
      await work;
      await this.removeById(queue, id);
    } catch (error) {
      if (!(error instanceof HandOver || error instanceof LeaseLostError))
        this.logger.warn({ err: error }, "task failed");
      // If this fails too, the task expires.
      await this.boss.fail(taskQueue(queue), id).catch(() => {});
    }
  }

  private async removeById(queue: Queue, id: string): Promise<void> {
    await this.boss.deleteJob(taskQueue(queue), id);
    await announceChange(this.store.db, id);
  }

  /** pg-boss 10 expires a task by the time since it started, so a heartbeat moves its start. */
  private async keepAlive(name: string, held: Map<string, AbortController>): Promise<void> {
    const tasks = [...held];
    if (tasks.length === 0) return;
    const { rows } = await this.store.pool.query<{ id: string }>(
      "UPDATE pgboss.job SET started_on = now() WHERE name = $1 AND id = ANY($2) RETURNING id",
      [name, tasks.map(([id]) => id)],
    );
    const present = new Set(rows.map(({ id }) => id));
    for (const [id, removed] of tasks) if (!present.has(id)) removed.abort();
  }
}

/** pg-boss wants a UUID, and keeps one task for each. */
function idOf(key: string): string {
  const hex = createHash("sha256").update(key).digest("hex");
  return hex.replace(/^(.{8})(.{4})(.{4})(.{4})(.{12}).*/, "$1-$2-$3-$4-$5");
}
