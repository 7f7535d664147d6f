import { createHash } from "node:crypto";
import type { Claim } from "@aftershock/store";
import type { ArgBuilder } from "@pothos/core";
import type { Types } from "./builder";
import type { Context } from "./context";
import { ApiError } from "./errors";

export function idempotencyKeyArg(arg: ArgBuilder<Types>) {
  return {
    idempotencyKey: arg.string({
      description: "Makes the request safe to repeat: your requests with one key start the work only once.",
    }),
  };
}

/** `request` is what two requests with one key must agree in. */
export function claimOf({ principal: { userId } }: Context, key: string, mutation: string, request: unknown): Claim {
  if (key.length < 1 || key.length > 200) {
    throw new ApiError("BAD_INPUT", "An idempotency key has from 1 to 200 characters.", "idempotencyKey");
  }
  const text = JSON.stringify([mutation, request], sortKeys);
  return { userId, key, fingerprint: createHash("sha256").update(text).digest("hex") };
}

/** Every request with one key gets the same id. `run` creates its row with that id, and `replay` finds it again. */
export async function runOnce<Payload>(
  context: Context,
  claim: Claim,
  run: (id: string) => Promise<Payload>,
  replay: (id: string, context: Context) => Promise<Payload | null>,
): Promise<Payload> {
  const { db } = context;
  const { userId, key } = claim;
  await db.idempotencyKey.createMany({ data: claim, skipDuplicates: true });
  const { fingerprint, resultId } = await db.idempotencyKey.findUniqueOrThrow({
    where: { userId_key: { userId, key } },
  });
  if (fingerprint !== claim.fingerprint) {
    throw new ApiError("CONFLICT", "This key was used for a different request. Send a new one.", "idempotencyKey");
  }
  // If two requests carry the same key at once, one fails to create the row, and returns the other's instead.
  const orEarlier = async (error: unknown) => (await replay(resultId, context)) ?? Promise.reject(error);
  return (await replay(resultId, context)) ?? run(resultId).catch(orEarlier);
}

function sortKeys(_: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}
