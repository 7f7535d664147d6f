import { setTimeout as sleep } from "node:timers/promises";
import { partsOf } from "./panel-parts";
import { readSources } from "./panel-sources";
import { type RefreshMeans, refreshIfDue } from "./refresh-part";

/** A dashboard is kept up to date for this long after it was last asked for. */
const ATTENDED_MS = 25_000;
/** Its sources are looked at no more often than the first, however fast they change, and no less than the second. */
const LEAST_INTERVAL_MS = 300;
const LONGEST_INTERVAL_MS = 3000;

/** What `announceChange` is called with when a dashboard's panels have been edited. */
export function editsOf(dashboardId: string): string {
  return `edits:${dashboardId}`;
}

/**
 * Keeps up to date the dashboards that someone is looking at. There is one loop for a dashboard, however many screens
 * show it, and none for a dashboard that no one has open. It starts no jobs.
 */
export class Refresher {
  private readonly loops = new Map<string, RefreshLoop>();

  constructor(private readonly means: RefreshMeans) {}

  /** Says that someone is looking. `looked` settles once the sources have been compared with the panels anew. */
  attend(dashboardId: string): { looked(): Promise<void> } {
    let loop = this.loops.get(dashboardId);
    if (!loop?.isRunning) {
      const started = new RefreshLoop(dashboardId, this.means);
      void started.run().then(() => this.loops.get(dashboardId) === started && this.loops.delete(dashboardId));
      this.loops.set(dashboardId, started);
      loop = started;
    }
    loop.attendedUntil = Date.now() + ATTENDED_MS;
    return loop;
  }
}

class RefreshLoop {
  attendedUntil = Infinity;
  isRunning = true;
  private readonly listening = new Map<string, () => void>();
  private waiting: (() => void)[] = [];
  private isWoken = false;
  private endRest = (): void => {};

  constructor(
    private readonly dashboardId: string,
    private readonly means: RefreshMeans,
  ) {}

  looked(): Promise<void> {
    if (!this.isRunning) return Promise.resolve();
    this.wake();
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  async run(): Promise<void> {
    const { closing, logger } = this.means;
    while (Date.now() < this.attendedUntil && !closing.aborted) {
      // Whoever started the loop asks for this first look, and not for another.
      await Promise.resolve();
      this.isWoken = false;
      const answered = this.waiting.splice(0);
      const began = Date.now();
      const due = await this.look().catch((err) => {
        if (!closing.aborted) logger.warn({ err }, "A dashboard could not be refreshed");
        return Infinity;
      });
      for (const resolve of answered) resolve();
      await sleep(Math.max(0, began + LEAST_INTERVAL_MS - Date.now()), undefined, { ref: false });
      if (!this.isWoken) await this.rest(Math.min(LONGEST_INTERVAL_MS, due - Date.now()));
    }
    this.isRunning = false;
    this.listenTo([]);
    for (const resolve of this.waiting) resolve();
  }

  /** Starts what is due, and returns the time at which the next part will have rested. */
  private async look(): Promise<number> {
    const { store, compute } = this.means;
    const panels = await readSources(store.db, this.dashboardId);
    this.listenTo([editsOf(this.dashboardId), ...panels.map(({ panel }) => panel.datasetId)]);
    let due = Infinity;
    for (const panel of panels) {
      for (const part of await partsOf(panel, { db: store.db, compute, now: Date.now() })) {
        const state = await refreshIfDue(this.means, panel, part);
        if (state.is === "resting") due = Math.min(due, state.until);
        if (state.is === "refreshing") void state.done.then(() => this.wake());
      }
    }
    return due;
  }

  private listenTo(ids: string[]): void {
    for (const [id, stop] of this.listening) {
      if (ids.includes(id)) continue;
      stop();
      this.listening.delete(id);
    }
    for (const id of ids) {
      if (this.listening.has(id)) continue;
      this.listening.set(
        id,
        this.means.changes.listen(id, () => this.wake()),
      );
    }
  }

  private wake(): void {
    this.isWoken = true;
    this.endRest();
  }

  private rest(milliseconds: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, Math.max(0, milliseconds)).unref();
      this.endRest = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }
}
