import { setTimeout as sleep } from "node:timers/promises";
import type { Context } from "./context";

/** A subscription sends at most one event in this time, however fast the changes come. */
const LEAST_INTERVAL_MS = 100;

/**
 * For `subscribe`: yields what `read` returns, at once and after each `announceChange` of `id`, and ends after a final
 * value. A change to the caller's own rights wakes it too, so that a revoked token loses its stream at once.
 */
export async function* watch<Value>(
  context: Context,
  id: string | string[],
  read: () => Promise<Value>,
  isFinal: (value: Value) => boolean = () => false,
): AsyncGenerator<Value> {
  for await (const _ of context.services.changes.watch([id, context.principal.userId].flat(), context.signal)) {
    const value = await read();
    yield value;
    if (isFinal(value)) return;
    await sleep(LEAST_INTERVAL_MS);
  }
}
