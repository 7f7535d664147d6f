import { type Database, type Delivery, storableText } from "@aftershock/store";
import { LIMITS } from "../../limits";
import type { Outcome } from "./outcome";

/** An attempt is broken off after `ATTEMPT_SECONDS`, well before another process may take its delivery. */
export const ATTEMPT_SECONDS = 15;
const HELD_SECONDS = 30;
/** The waits after each failed attempt, about 23 hours in all. */
const WAIT_SECONDS = [5, 30, 120, 600, 1800, 3600, 3 * 3600, 6 * 3600, 12 * 3600];
const LONGEST_ASKED_WAIT_SECONDS = 3600;

/** `attempts` counts this one. It is also the fencing token, since each claim raises it. */
export type Claim = Pick<Delivery, "id" | "attempts">;

/**
 * Takes the delivery that is due next, alarms first, for this process alone. A channel sends one at a time, so that a
 * slow receiver holds up no other, and keeps to its rate.
 */
export async function claimDelivery(db: Database): Promise<Claim | undefined> {
  const [claim] = await db.$queryRaw<Claim[]>`
    UPDATE "Delivery"
    SET attempts = attempts + 1, "lastAttemptAt" = now(), "heldUntil" = now() + make_interval(secs => ${HELD_SECONDS})
    WHERE id = (
      SELECT d.id FROM "Delivery" d
      JOIN "Channel" c ON c.id = d."channelId"
      JOIN "Notification" n ON n.id = d."notificationId"
      WHERE d.status = 'PENDING' AND d."nextAttemptAt" <= now() AND (d."heldUntil" IS NULL OR d."heldUntil" <= now())
        AND (NOT c.paused OR n.topic = 'TEST')
        AND c.id NOT IN (
          SELECT "channelId" FROM "Delivery" WHERE "lastAttemptAt" > now() - interval '1 minute'
            AND "channelId" IN (SELECT "channelId" FROM "Delivery" WHERE status = 'PENDING')
          GROUP BY "channelId" HAVING count(*) >= ${LIMITS.deliveriesPerMinute} OR max("heldUntil") > now())
      ORDER BY n.topic = 'ALARM' DESC, d."nextAttemptAt", d.id
      LIMIT 1 FOR UPDATE OF d SKIP LOCKED)
    RETURNING id, attempts`;
  return claim;
}

/** Records an attempt, unless the delivery has since been claimed again. Without `retries`, a failure is final. */
export async function settleDelivery(db: Database, claim: Claim, outcome: Outcome, retries: boolean): Promise<void> {
  const wait = retries && outcome.result === "failed" ? waitAfter(claim.attempts, outcome.retryAfterSeconds) : null;
  const unsent = wait === null ? "FAILED" : "PENDING";
  await db.$executeRaw`
    UPDATE "Delivery"
    SET status = ${outcome.result === "delivered" ? "DELIVERED" : unsent}::"DeliveryStatus", "heldUntil" = NULL,
      outcome = ${storableText(outcome.message)}, "responseCode" = ${outcome.responseCode ?? null},
      accepted = accepted || ${outcome.accepted ?? []}::text[],
      "nextAttemptAt" = now() + make_interval(secs => ${wait ?? 0})
    WHERE id = ${claim.id} AND attempts = ${claim.attempts}`;
}

/** In seconds, or null after the last attempt. Up to a tenth is added, so that retries do not come all together. */
export function waitAfter(attempts: number, askedSeconds = 0): number | null {
  if (attempts > WAIT_SECONDS.length) return null;
  const wait = Math.max(WAIT_SECONDS[attempts - 1], Math.min(askedSeconds, LONGEST_ASKED_WAIT_SECONDS));
  return wait * (1 + Math.random() / 10);
}
