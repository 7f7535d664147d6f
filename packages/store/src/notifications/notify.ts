import { announceChange } from "../execution/changes";
import { asJson } from "../execution/json";
import type { Delivery, Notification, NotificationTopic } from "../generated/client";
import type { Database } from "../store";

/** What `announceChange` is called with when a delivery is waiting. */
export const DELIVERIES_CHANGED = "deliveries";

/** What `announceChange` is called with when one of a team's projects has a new notification. */
export function notificationsOf(teamId: string): string {
  return `notifications:${teamId}`;
}

/** Longer text is cut. Past `waiting` deliveries in one channel, further ones fail at once, unless they are alarms. */
export const NOTICE_LIMITS = { title: 250, body: 2000, waiting: 1000 } as const;

export interface Notice {
  projectId: string;
  topic: NotificationTopic;
  /** The kind of the subject, then what happened to it, such as `alarm.raised`. */
  type: string;
  subjectId: string;
  title: string;
  body?: string;
  /** The page of the web app that shows the subject, such as `/runs/ID`. */
  path?: string;
  /** Plain JSON, for the programs that receive webhooks. */
  data?: Record<string, unknown>;
  /** A key that the project has seen before makes no second notification. */
  key?: string;
}

/**
 * Tells a project's people, in the app and through each channel that takes the topic. Call it in the transaction of
 * the change that it reports: it only writes rows, and nothing is sent until they are committed.
 */
export async function notify(db: Database, notice: Notice): Promise<void> {
  const notification = await createNotification(db, notice);
  if (!notification) return;
  const { projectId, topic } = notice;
  // The lock keeps a channel from being deleted under the insert, which would undo the caller's change too.
  const channels = await db.$queryRaw<{ id: string }[]>`
    SELECT id FROM "Channel"
    WHERE "projectId" = ${projectId} AND NOT paused AND ${topic}::"NotificationTopic" = ANY(topics)
    FOR KEY SHARE`;
  for (const { id } of channels) await queueDelivery(db, id, notification);
  const { teamId } = await db.project.findUniqueOrThrow({ where: { id: projectId } });
  await announceChange(db, notificationsOf(teamId));
}

/** Undefined if its key has been used. */
export async function createNotification(db: Database, notice: Notice): Promise<Notification | undefined> {
  const data = {
    ...notice,
    title: cut(notice.title, NOTICE_LIMITS.title),
    body: cut(notice.body ?? "", NOTICE_LIMITS.body),
    data: asJson(notice.data ?? {}),
  };
  const [notification] = await db.notification.createManyAndReturn({ data, skipDuplicates: true });
  return notification;
}

export async function queueDelivery(db: Database, channelId: string, notification: Notification): Promise<Delivery> {
  const waiting = await db.delivery.count({ where: { channelId, status: "PENDING" } });
  const isFull = waiting >= NOTICE_LIMITS.waiting && notification.topic !== "ALARM";
  const refusal = { status: "FAILED", outcome: `Not sent, since ${waiting} others were waiting.` } as const;
  const delivery = await db.delivery.create({
    data: { channelId, notificationId: notification.id, ...(isFull && refusal) },
  });
  await announceChange(db, DELIVERIES_CHANGED);
  return delivery;
}

/** Postgres can store neither NUL nor the half of a surrogate pair that a cut may leave. */
function cut(text: string, length: number): string {
  const shown = text.replaceAll("\0", "\\0");
  const kept = shown.length > length ? `${shown.slice(0, length - 1)}…` : shown;
  return kept.replace(/\p{Surrogate}/gu, "");
}
