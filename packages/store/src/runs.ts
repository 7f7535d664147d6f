import { InputError } from "@aftershock/base";
import type { Prisma, Run } from "./generated/client";
import type { Database } from "./store";
import { checkTags, checkText } from "./text";

/** How many runs and jobs a team may have queued or running. A sweep counts once, as it caps its own trials. */
export const MOST_ACTIVE_WORK: number = Number(process.env.AFTERSHOCK_TEAM_WORK_LIMIT) || 50;

/** A stated limit was reached. The same request can succeed later. */
export class LimitError extends InputError {}

/** Refuses new work for a team that is at its limit. Call it in the transaction that accepts the work. */
export async function reserveWork(db: Database, projectId: string): Promise<void> {
  const { teamId } = await db.project.findUniqueOrThrow({ where: { id: projectId } });
  await db.$executeRaw`SELECT pg_advisory_xact_lock(hashtext(${`work ${teamId}`}))`;
  const active = { project: { teamId }, status: { in: ["QUEUED" as const, "RUNNING" as const] } };
  const count =
    (await db.run.count({ where: { ...active, sweepId: null } })) +
    (await db.job.count({ where: active })) +
    (await db.sweep.count({ where: active }));
  if (count < MOST_ACTIVE_WORK) return;
  throw new LimitError(
    `The team has ${count} runs and jobs queued or running, which is its limit. Wait for one to end, or cancel one.`,
  );
}

/** `options` are those that `resolveFitRequest` returned. */
export type NewRun = Omit<Prisma.RunCreateManyInput, "options" | "tags"> & {
  options: Record<string, unknown>;
  tags?: string[];
};

/** Accepts a run within its team's limit. Call it in a transaction, and tell the engine once that has committed. */
export async function createRun(db: Database, run: NewRun): Promise<Run> {
  const data = {
    ...run,
    name: checkText("name", run.name),
    description: checkText("description", run.description ?? ""),
    tags: checkTags(run.tags ?? []),
    options: run.options as Prisma.InputJsonObject,
  };
  await reserveWork(db, run.projectId);
  return db.run.create({ data });
}
