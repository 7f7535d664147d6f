import type { Database } from "@aftershock/store";
import { LIMITS } from "../limits";

/** Deletes, with their deliveries, the notifications that are too old, or too many and no longer waiting to be sent. */
export async function deleteOldNotifications(db: Database): Promise<void> {
  await db.$executeRaw`
    DELETE FROM "Notification" n
    USING (SELECT id, row_number() OVER (PARTITION BY "projectId" ORDER BY id DESC) AS place FROM "Notification") ranked
    WHERE ranked.id = n.id AND (
      n."createdAt" < now() - make_interval(days => ${LIMITS.notificationDays})
      OR ranked.place > ${LIMITS.notifications}
        AND NOT EXISTS (SELECT FROM "Delivery" d WHERE d."notificationId" = n.id AND d.status = 'PENDING'))`;
}
