import { announceChange } from "../execution/changes";
import { UNFINISHED } from "../execution/work";
import type { Device, Firing, Prisma, Schedule } from "../generated/client";
import type { Database } from "../store";

/** Older skipped firings are deleted, or a frequent schedule with no new events would fill the table. */
const SKIPPED_FIRINGS_KEPT = 100;

/** How a schedule trains a candidate, and when the candidate becomes current. */
export type Retrain = {
  model: string;
  objective: string;
  options: Record<string, unknown>;
  seed: number;
  device: Device;
  /** Start from the current model's weights. */
  warmStart: boolean;
  /** Fit each candidate again to all events once it has been scored. Absent in schedules of release 0.1.0. */
  refit?: boolean;
  /** The share of the new events, latest first, on which both models are scored. */
  holdoutShare: number;
  /** With fewer new events than this, there is no training. */
  minimumNewEvents: number;
  /** By how much the candidate must win: nats per event, or in a backtest the share of the current model's loss. */
  minimumGain: number;
  /** What the two models are compared by. Where it is absent, their likelihoods. */
  promoteBy?: "LIKELIHOOD" | "BACKTEST";
  /** The horizon of the backtest's forecasts. Where it is absent, one is chosen that fits the held-out time. */
  backtestHorizon?: number;
};

export const OF_ANOTHER_DATASET =
  "The named model's current version was trained on another dataset, so it is not known which of this one's events it has seen, and no candidate can be compared with it. Give the schedule a named model of its own dataset, or promote a run of that dataset.";

/** A job to start at each firing, on the newest events and with the current model. */
export type Refresh = { kind: string; input: Record<string, unknown> };

export type ScheduleTasks = { retrain: Retrain | null; refresh: Refresh[] };

export function tasksOf({ retrain, refresh }: Pick<Schedule, "retrain" | "refresh">): ScheduleTasks {
  return { retrain, refresh } as ScheduleTasks;
}

/** The schedules that are to fire by themselves. */
export const ACTIVE_SCHEDULES: Prisma.ScheduleWhereInput = {
  paused: false,
  project: { trashedAt: null },
  dataset: { trashedAt: null, project: { trashedAt: null } },
};

/** Records that a schedule is due, and returns the firing's id; or null if it is paused, gone or still at work. */
export async function openFiring(db: Database, scheduleId: string, dueAt: Date): Promise<string | null> {
  await lockSchedule(db, scheduleId);
  if ((await db.schedule.count({ where: { id: scheduleId, ...ACTIVE_SCHEDULES } })) === 0) return null;
  return (await createFiring(db, { scheduleId, cause: dueAt.toISOString() }))?.id ?? null;
}

/**
 * Creates a firing, or returns the one with the same `cause`. Returns undefined if another is unfinished, since firings
 * never overlap. Call it in a transaction.
 */
export async function createFiring(
  db: Database,
  firing: { id?: string; scheduleId: string; cause: string; manual?: boolean },
): Promise<Firing | undefined> {
  const { scheduleId, cause } = firing;
  await lockSchedule(db, scheduleId);
  const existing = await db.firing.findUnique({ where: { scheduleId_cause: { scheduleId, cause } } });
  if (existing) return existing;
  if ((await db.firing.count({ where: { scheduleId, ...UNFINISHED } })) > 0) return undefined;

  const skipped = { scheduleId, outcome: "SKIPPED" } as const;
  const stale = await db.firing.findFirst({
    where: skipped,
    orderBy: { createdAt: "desc" },
    skip: SKIPPED_FIRINGS_KEPT,
  });
  if (stale) await db.firing.deleteMany({ where: { ...skipped, createdAt: { lte: stale.createdAt } } });
  await announceChange(db, scheduleId);
  return db.firing.create({ data: firing });
}

/** Locks the schedule's row, so that two firings cannot open at once, and none opens after a pause is confirmed. */
async function lockSchedule(db: Database, id: string): Promise<void> {
  await db.$executeRaw`SELECT FROM "Schedule" WHERE id = ${id} FOR NO KEY UPDATE`;
}
