import type { Prisma } from "../generated/client";

/** A value as a JSON column takes it. As in `JSON.stringify`, undefined members go and NaN becomes null. */
export function asJson(value: unknown): Prisma.InputJsonValue {
  return JSON.parse(JSON.stringify(value));
}
