import { recordActivity } from "../activity";
import { announceChange } from "../execution/changes";
import { cancelWork, UNFINISHED } from "../execution/work";
import type { Run } from "../generated/client";
import type { Database } from "../store";

/** No trial is stopped until this many others have reached its epoch: a median of fewer is too noisy. */
const FEWEST_PEERS = 3;

/** A sweep's unfinished trials, `most` at most. With none left it ends the sweep, which fails if no trial succeeded. */
export async function nextTrials(
  db: Database,
  id: string,
  most: number,
): Promise<{ runIds: string[]; concurrency: number }> {
  const [sweep] = await db.sweep.updateManyAndReturn({ where: { id, ...UNFINISHED }, data: { status: "RUNNING" } });
  if (!sweep) return { runIds: [], concurrency: 1 };
  const where = { sweepId: id, ...UNFINISHED };
  const trials = await db.run.findMany({ where, select: { id: true }, orderBy: { id: "asc" }, take: most });
  if (trials.length === 0) {
    const succeeded = (await db.run.count({ where: { sweepId: id, status: "SUCCEEDED" } })) > 0;
    await db.sweep.update({
      where: { id },
      data: { status: succeeded ? "SUCCEEDED" : "FAILED", finishedAt: new Date() },
    });
    const action = succeeded ? "sweep.finished" : "sweep.failed";
    await recordActivity(db, { projectId: sweep.projectId, action, subject: sweep });
  }
  await announceChange(db, id);
  return { runIds: trials.map((trial) => trial.id), concurrency: sweep.concurrency };
}

/**
 * The median stopping rule (Golovin et al., "Google Vizier"), on best scores rather than running means: a trial is weak
 * if its best validation score so far is below the median of what the other trials had reached by the same epoch.
 */
export async function isWeakTrial(db: Database, run: Pick<Run, "id" | "sweepId">, step: number): Promise<boolean> {
  const sweep = run.sweepId && (await db.sweep.findUnique({ where: { id: run.sweepId } }));
  if (!sweep || sweep.stopWeakAfter === null || step < sweep.stopWeakAfter) return false;
  // A fit may begin with a stage that has no validation score and no fixed length, so only scored epochs are counted.
  const scored = await db.epoch.count({
    where: { runId: run.id, step: { lte: step }, validationLogLikelihood: { not: null } },
  });
  if (scored < sweep.stopWeakAfter) return false;
  const [{ weak }] = await db.$queryRaw<{ weak: boolean | null }[]>`
    WITH reached AS (
      SELECT r.id = ${run.id} AS own, max(e."validationLogLikelihood") AS best
      FROM "Run" r CROSS JOIN LATERAL (
        SELECT "validationLogLikelihood" FROM "Epoch"
        WHERE "runId" = r.id AND "validationLogLikelihood" IS NOT NULL
        ORDER BY step LIMIT ${scored}
      ) e
      WHERE r."sweepId" = ${sweep.id}
      GROUP BY r.id
      HAVING count(*) = ${scored} OR r.status = 'SUCCEEDED' OR r."stoppedEarly"
    )
    SELECT count(best) >= ${FEWEST_PEERS}
      AND (SELECT best FROM reached WHERE own) < percentile_cont(0.5) WITHIN GROUP (ORDER BY best) AS weak
    FROM reached WHERE NOT own`;
  return weak === true;
}

export async function stopWeakTrial(db: Database, id: string): Promise<void> {
  await db.run.update({ where: { id }, data: { stoppedEarly: true }, select: { id: true } });
  await cancelWork(db, { kind: "run", id });
}
