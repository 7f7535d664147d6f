import { InputError } from "@aftershock/base";
import {
  announceChange,
  type Database,
  type Firing,
  type Prisma,
  recordActivity,
  type Schedule,
  type ScheduleTasks,
  type Store,
  storableText,
  UNFINISHED,
  type Work,
} from "@aftershock/store";

/** Until its first stage has run, a firing's `tasks` are null. */
export type OpenFiring = Omit<Firing, "tasks"> & { schedule: Schedule; tasks: ScheduleTasks };

type Stage = (db: Database, firing: OpenFiring) => Promise<Work[]>;

/** Runs a stage of an unfinished firing in a transaction. Bad input fails the firing, since a retry would fail too. */
export async function inFiring(store: Store, id: string, stage: Stage): Promise<Work[]> {
  try {
    return await locked(store, id, stage);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return locked(store, id, (db, firing) => failFiring(db, firing, error.message));
  }
}

export async function failFiring(db: Database, firing: OpenFiring, reason: string): Promise<Work[]> {
  const message = storableText(reason);
  const { schedule } = firing;
  await recordActivity(db, {
    projectId: schedule.projectId,
    action: "schedule.failed",
    subject: schedule,
    detail: message,
  });
  return endFiring(db, firing, { status: "FAILED", message });
}

export async function endFiring(db: Database, { id }: OpenFiring, data: Prisma.FiringUpdateInput): Promise<Work[]> {
  await db.firing.update({ where: { id }, data: { status: "SUCCEEDED", finishedAt: new Date(), ...data } });
  await announceChange(db, id);
  return [];
}

function locked(store: Store, id: string, stage: Stage): Promise<Work[]> {
  return store.db.$transaction(async (db) => {
    await db.$executeRaw`SELECT FROM "Firing" WHERE id = ${id} FOR NO KEY UPDATE`;
    const firing = await db.firing.findFirst({ where: { id, ...UNFINISHED }, include: { schedule: true } });
    if (!firing) return [];
    await announceChange(db, firing.scheduleId);
    return stage(db, firing as OpenFiring);
  });
}
