import type { Database } from "@aftershock/store";
import { failAbandonedImports } from "./datasets/start-import";
import { deleteOldNotifications } from "./notifications/expiry";
import type { Services } from "./services";

const HOUR_MS = 3_600_000;

/** Periodically deletes expired rows and fails abandoned imports. Several servers may do so at once. */
export function startHousekeeping({ store: { db }, logger, closing }: Services): void {
  const every = (milliseconds: number, chore: (db: Database) => Promise<void>): void => {
    const run = () => chore(db).catch((err) => closing.aborted || logger.warn({ err }, "Housekeeping failed"));
    const timer = setInterval(run, milliseconds).unref();
    closing.addEventListener("abort", () => clearInterval(timer));
  };
  every(15_000, failAbandonedImports);
  every(HOUR_MS / 6, deleteExpired);
  every(HOUR_MS / 6, deleteOldNotifications);
}

export async function deleteExpired(db: Database): Promise<void> {
  const ago = (hours: number) => ({ lt: new Date(Date.now() - hours * HOUR_MS) });
  await db.credential.deleteMany({ where: { kind: "SESSION", expiresAt: ago(0) } });
  await db.oneTimeLink.deleteMany({ where: { expiresAt: ago(0) } });
  await db.idempotencyKey.deleteMany({ where: { createdAt: ago(7 * 24) } });
  await db.import.deleteMany({ where: { updatedAt: ago(8 * 24) } });
  await db.upload.deleteMany({ where: { createdAt: ago(24), versions: { none: {} } } });
}
