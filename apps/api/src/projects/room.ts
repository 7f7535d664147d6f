import { type Database, LimitError } from "@aftershock/store";

/** Refuses one more of something that a project may have only `most` of. Call it in the transaction that adds it. */
export async function requireRoom(
  db: Database,
  projectId: string,
  { most, things, count }: { most: number; things: string; count: () => Promise<number> },
): Promise<void> {
  await db.$executeRaw`SELECT FROM "Project" WHERE id = ${projectId} FOR NO KEY UPDATE`;
  if ((await count()) >= most) throw new LimitError(`A project may have ${most} ${things}.`);
}
