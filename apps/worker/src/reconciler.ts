import {
  ACTIVE_SCHEDULES,
  type Engine,
  type EngineKind,
  type Store,
  unfinishedWork,
  type Work,
} from "@aftershock/store";
import type { Logger } from "pino";
import type { Driver } from "./driver";

const PASS_EVERY_MS = 4000;
/** A workflow that is known to have started is left alone for this long before it is looked at again. */
const TRUST_MS = 30_000;

/**
 * Keeps an engine in line with the rows, which are the truth: it starts the workflow of any accepted work that has
 * none, and sets the schedules' timers. So a crash between a row and its workflow, a lost Temporal database, a restored
 * backup and a change of engine all mend themselves. Any number of processes may run one.
 */
export class Reconciler implements Engine {
  readonly kind: EngineKind;
  private startedAt = new Map<string, number>();
  private readonly timer: NodeJS.Timeout;
  private readonly calls = new Set<Promise<void>>();
  private passing = false;

  constructor(
    private readonly driver: Driver,
    private readonly store: Store,
    private readonly logger: Logger,
  ) {
    this.kind = driver.kind;
    this.timer = setInterval(() => this.pass(), PASS_EVERY_MS);
    this.pass();
  }

  start(work: Work): void {
    this.track(this.ensureStarted(work));
  }

  cancel(work: Work): void {
    this.track(this.driver.cancel(work));
  }

  syncSchedules(): void {
    this.track(this.driver.syncSchedules(() => this.store.db.schedule.findMany({ where: ACTIVE_SCHEDULES })));
  }

  async close(): Promise<void> {
    clearInterval(this.timer);
    await Promise.all(this.calls);
  }

  private pass(): void {
    if (this.passing) return;
    this.passing = true;
    this.syncSchedules();
    this.track(
      this.startUnfinished().finally(() => {
        this.passing = false;
      }),
    );
  }

  private async startUnfinished(): Promise<void> {
    this.startedAt = new Map([...this.startedAt].filter(([, time]) => performance.now() - time < TRUST_MS));
    for (const work of await unfinishedWork(this.store.db)) {
      if (!this.startedAt.has(work.id)) await this.ensureStarted(work);
    }
  }

  private async ensureStarted(work: Work): Promise<void> {
    await this.driver.start(work);
    this.startedAt.set(work.id, performance.now());
  }

  private track(call: Promise<void>): void {
    const tracked = call
      .catch((error: Error) =>
        this.logger.warn({ reason: error.message }, "the engine is out of reach; trying again soon"),
      )
      .finally(() => this.calls.delete(tracked));
    this.calls.add(tracked);
  }
}
