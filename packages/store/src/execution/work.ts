import { recordActivity } from "../activity";
import type { Status } from "../generated/client";
import type { Database } from "../store";
import { announceChange } from "./changes";
import type { Work } from "./engine";

/** Matches the rows that have not reached a final status. */
export const UNFINISHED: { status: { in: Status[] } } = { status: { in: ["QUEUED", "RUNNING"] } };

export function isFinished(status: Status): boolean {
  return !UNFINISHED.status.in.includes(status);
}

/** Whether there is nothing left to do for this work, because it has ended or its row is gone. */
export async function isWorkFinished(db: Database, { kind, id }: Work): Promise<boolean> {
  const query = { where: { id, ...UNFINISHED } };
  const counts = { run: db.run, job: db.job, sweep: db.sweep, firing: db.firing };
  const table: { count(filter: typeof query): Promise<number> } = counts[kind];
  return (await table.count(query)) === 0;
}

/** The unfinished work that needs a top-level workflow, oldest first. Sweeps and firings start their own children. */
export async function unfinishedWork(db: Database): Promise<Work[]> {
  const query = { select: { id: true }, orderBy: { id: "asc" } } as const;
  const runs = await db.run.findMany({
    ...query,
    where: { ...UNFINISHED, sweep: { isNot: UNFINISHED }, firing: { isNot: UNFINISHED } },
  });
  const jobs = await db.job.findMany({ ...query, where: { ...UNFINISHED, firing: { isNot: UNFINISHED } } });
  const sweeps = await db.sweep.findMany({ ...query, where: UNFINISHED });
  const firings = await db.firing.findMany({ ...query, where: UNFINISHED });
  return [
    ...runs.map(({ id }): Work => ({ kind: "run", id })),
    ...jobs.map(({ id }): Work => ({ kind: "job", id })),
    ...sweeps.map(({ id }): Work => ({ kind: "sweep", id })),
    ...firings.map(({ id }): Work => ({ kind: "firing", id })),
  ];
}

/**
 * Cancels work and its children, and returns false if it had ended already. From the commit on, a worker can write
 * nothing more. It kills the job's process at its next lease renewal, within a second.
 */
export async function cancelWork(db: Database, { kind, id }: Work): Promise<boolean> {
  const data = { status: "CANCELLED", finishedAt: new Date() } as const;
  const change = { where: { id, ...UNFINISHED }, data };
  const tables = { run: db.run, job: db.job, sweep: db.sweep, firing: db.firing };
  const table: { updateMany(update: typeof change): Promise<{ count: number }> } = tables[kind];
  if ((await table.updateMany(change)).count === 0) return false;

  if (kind === "sweep" || kind === "firing") {
    const owned = kind === "sweep" ? { sweepId: id } : { firing: { id } };
    const runs = await db.run.findMany({ where: { ...owned, ...UNFINISHED }, select: { id: true } });
    const jobs = await db.job.findMany({ where: { firingId: id, ...UNFINISHED }, select: { id: true } });
    for (const run of runs) await cancelWork(db, { kind: "run", id: run.id });
    for (const job of jobs) await cancelWork(db, { kind: "job", id: job.id });
  }
  await closeWork(db, id);
  return true;
}

/** Deletes the checkpoint, job steps and leases of work that has ended, and announces the change. */
export async function closeWork(db: Database, id: string): Promise<void> {
  await db.checkpoint.deleteMany({ where: { runId: id } });
  await db.jobStep.deleteMany({ where: { jobId: id } });
  await db.lease.deleteMany({ where: { workId: id } });
  await announceChange(db, id);
  const run = await db.run.findUnique({ where: { id }, select: { sweepId: true } });
  if (run?.sweepId) await announceChange(db, run.sweepId);
}

/** Ends a run or job as failed, and says so in its team's activity. */
export async function failWork(db: Database, { kind, id }: Work<"run" | "job">, reason: string): Promise<void> {
  const data = { status: "FAILED", error: storableText(reason), finishedAt: new Date() } as const;
  const change = { where: { id }, data };
  const row = kind === "run" ? await db.run.update(change) : await db.job.update(change);
  const subject = { id, name: "name" in row ? row.name : row.kind };
  await recordActivity(db, { projectId: row.projectId, action: `${kind}.failed`, subject, detail: data.error });
  await closeWork(db, id);
}

/** Postgres cannot store the character NUL, which a message may quote from a file. */
export function storableText(message: string): string {
  return message.replaceAll("\0", "\\0").slice(0, 2000);
}
