import { randomUUID } from "node:crypto";
import { Prisma } from "../generated/client";
import type { Database, Store } from "../store";
import type { Work } from "./engine";

/** How long a lease outlasts its last renewal. */
export const LEASE_SECONDS = 8;

/** Another worker has the work, or the work has ended. Nothing was written. */
export class LeaseLostError extends Error {
  override readonly name: string = "LeaseLostError";
}

type LeasedWork = Work<"run" | "job">;

/**
 * One worker's right to write for a run, or for a step of a job. Every write checks the token in its own transaction,
 * so a worker that was frozen and has been replaced can change nothing when it wakes.
 */
export class HeldLease {
  private constructor(
    private readonly store: Store,
    readonly work: LeasedWork,
    private readonly key: { workId: string; step: string; token: string },
    /** The number of this attempt, counted from 1 since the work last saved progress. */
    readonly tries: number,
  ) {}

  /** Undefined if the work has ended. Throws `LeaseLostError` while another worker keeps renewing it. */
  static take(store: Store, work: LeasedWork, step: string): Promise<HeldLease | undefined> {
    return store.db.$transaction(async (db) => {
      if (!(await lockUnfinished(db, work))) return undefined;
      const token = randomUUID();
      const [taken] = await db.$queryRaw<{ tries: number }[]>`
        INSERT INTO "Lease" AS old ("workId", step, token, "heldUntil", tries)
        VALUES (${work.id}, ${step}, ${token}, now() + make_interval(secs => ${LEASE_SECONDS}), 1)
        ON CONFLICT ("workId", step) DO UPDATE
        SET token = excluded.token, "heldUntil" = excluded."heldUntil", tries = old.tries + 1
        WHERE old."heldUntil" <= now()
        RETURNING tries`;
      if (!taken) throw new LeaseLostError(`Another worker has ${work.kind} ${work.id}.`);
      return new HeldLease(store, work, { workId: work.id, step, token }, taken.tries);
    });
  }

  /** False once the lease is another's or the work has ended. */
  async renew(): Promise<boolean> {
    const { workId, step, token } = this.key;
    const renewed = await this.store.db.$executeRaw`
      UPDATE "Lease" SET "heldUntil" = now() + make_interval(secs => ${LEASE_SECONDS})
      WHERE "workId" = ${workId} AND step = ${step} AND token = ${token}
        AND EXISTS (SELECT FROM ${unfinishedRow(this.work)})`;
    return renewed === 1;
  }

  /**
   * Runs `change` in a transaction, or throws `LeaseLostError`. Set `savesProgress` for a write that a later attempt
   * can resume from, such as a checkpoint: it resets the count of attempts.
   */
  write<Result>(change: (db: Database) => Promise<Result>, { savesProgress = false } = {}): Promise<Result> {
    return this.store.db.$transaction(async (db) => {
      const isHeld = (await lockUnfinished(db, this.work)) && (await db.lease.count({ where: this.key })) === 1;
      if (!isHeld) throw new LeaseLostError(`This worker no longer has ${this.work.kind} ${this.work.id}.`);
      if (savesProgress && this.tries > 1) await db.lease.updateMany({ where: this.key, data: { tries: 1 } });
      return change(db);
    });
  }

  /** Frees the lease at once. An attempt that ended through no fault of the work should not be `counted`. */
  async release({ counted }: { counted: boolean }): Promise<void> {
    const data = { token: "", heldUntil: new Date(0), tries: { decrement: counted ? 0 : 1 } };
    await this.store.db.lease.updateMany({ where: this.key, data });
  }
}

async function lockUnfinished(db: Database, work: LeasedWork): Promise<boolean> {
  // A worker frozen inside this transaction would otherwise keep the row locked against its successor.
  await db.$executeRaw`SELECT set_config('idle_in_transaction_session_timeout', ${`${LEASE_SECONDS}s`}, true)`;
  return (await db.$executeRaw`SELECT FROM ${unfinishedRow(work)} FOR NO KEY UPDATE`) === 1;
}

function unfinishedRow({ kind, id }: LeasedWork): Prisma.Sql {
  return Prisma.sql`${Prisma.raw(kind === "run" ? `"Run"` : `"Job"`)} WHERE id = ${id} AND status IN ('QUEUED', 'RUNNING')`;
}
