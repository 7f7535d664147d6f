import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { Services } from "../services";
import { failMonitor } from "./record-check";

const POLL_MS = 400;
/** With no monitor to check, new ones are looked for this often. */
const IDLE_POLL_MS = 1000;
/** A monitor whose dataset stands still is checked this often, for a silence. */
const QUIET_CHECK_MS = 3000;
const HOLD_SECONDS = 9;
const RENEW_MS = 1000;
/** After this many failures in a row, the monitor's people are told, and it is tried less often. */
const MOST_FAILURES = 3;
const RETRY_MS = 30_000;

const IS_ACTIVE = `NOT m.paused AND NOT EXISTS (SELECT FROM "Project" p WHERE p.id = m."projectId" AND p."trashedAt" IS NOT NULL)`;

interface Held {
  id: string;
  /** Changes with the dataset's version and the monitor's revision. */
  stamp: string;
}

/**
 * Checks the monitors that this server holds, whenever their datasets have grown and as time passes. It polls, so a
 * busy feed costs no more than a slow one. Holding only spares servers from doing the same work twice: a check is safe
 * whoever else runs it.
 */
export class MonitorChecks {
  private readonly holder = randomUUID();
  private readonly checked = new Map<string, { stamp: string; dueAt: number; failures: number }>();
  private readonly loops: Promise<void>[];

  constructor(private readonly services: Services) {
    this.loops = [this.repeat(() => this.hold()), this.repeat(() => this.checkDue())];
  }

  /** Call it once `services.closing` has aborted. Other servers then take the monitors at once. */
  async close(): Promise<void> {
    await Promise.all(this.loops);
    const released = { where: { heldBy: this.holder }, data: { heldBy: null, heldUntil: null } };
    await this.services.store.db.monitor.updateMany(released).catch(() => {});
  }

  /** `work` returns how long to wait before it is called again. */
  private async repeat(work: () => Promise<number>): Promise<void> {
    const { closing, logger } = this.services;
    while (!closing.aborted) {
      const wait = await work().catch((error: Error) => {
        if (!closing.aborted) logger.warn({ reason: error.message }, "monitors are out of reach; trying again soon");
        return QUIET_CHECK_MS;
      });
      await sleep(wait, undefined, { signal: closing }).catch(() => {});
    }
  }

  /** Takes the monitors that nobody holds, and renews its hold on its own. */
  private async hold(): Promise<number> {
    await this.services.store.pool.query(
      `UPDATE "Monitor" SET "heldBy" = $1, "heldUntil" = now() + make_interval(secs => $2) WHERE id IN (
         SELECT id FROM "Monitor" m WHERE ${IS_ACTIVE} AND ("heldUntil" IS NULL OR "heldUntil" < now()
           OR ("heldBy" = $1 AND "heldUntil" < now() + make_interval(secs => $2 * 2 / 3)))
         FOR NO KEY UPDATE SKIP LOCKED)`,
      [this.holder, HOLD_SECONDS],
    );
    return RENEW_MS;
  }

  private async checkDue(): Promise<number> {
    const { rows } = await this.services.store.pool.query<Held>(
      `SELECT m.id, d."latestVersion" || '/' || m.revision AS stamp
       FROM "Monitor" m JOIN "Dataset" d ON d.id = m."datasetId" WHERE m."heldBy" = $1 AND ${IS_ACTIVE}`,
      [this.holder],
    );
    const held = new Set(rows.map(({ id }) => id));
    for (const id of this.checked.keys()) if (!held.has(id)) this.checked.delete(id);
    for (const monitor of rows) {
      const last = this.checked.get(monitor.id);
      const hasChanged = last?.stamp !== monitor.stamp && !last?.failures;
      if (this.services.closing.aborted) break;
      if (!last || hasChanged || performance.now() >= last.dueAt) await this.check(monitor, last?.failures ?? 0);
    }
    return rows.length > 0 ? POLL_MS : IDLE_POLL_MS;
  }

  private async check({ id, stamp }: Held, earlierFailures: number): Promise<void> {
    const { compute, store, logger, closing } = this.services;
    try {
      const { isBehind } = await compute.run("checkMonitor", { id }, { userId: id });
      this.checked.set(id, { stamp, dueAt: performance.now() + (isBehind ? 0 : QUIET_CHECK_MS), failures: 0 });
    } catch (error) {
      if (closing.aborted) return;
      const failures = earlierFailures + 1;
      const hasFailed = failures >= MOST_FAILURES;
      this.checked.set(id, { stamp, dueAt: performance.now() + (hasFailed ? RETRY_MS : POLL_MS), failures });
      logger.warn({ err: error, monitorId: id }, "a monitor's check failed");
      if (hasFailed) await failMonitor(store, id, "Its checks keep failing. The server's log says why.");
    }
  }
}
