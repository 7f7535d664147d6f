import { setImmediate as nextTurn } from "node:timers/promises";
import type { Store } from "@aftershock/store";

const waiting = new WeakMap<Store, Map<string, Promise<unknown>>>();

/**
 * Requests that arrive together and ask the same, as those of a feed do, share one read. It begins only once all of
 * them have asked, so none is given an answer that is older than itself.
 */
export function sharedRead<Value>(store: Store, key: string, read: () => Promise<Value>): Promise<Value> {
  const reads = waiting.get(store) ?? new Map<string, Promise<unknown>>();
  waiting.set(store, reads);
  const answer =
    reads.get(key) ??
    nextTurn().then(() => {
      reads.delete(key);
      return read();
    });
  reads.set(key, answer);
  return answer as Promise<Value>;
}
