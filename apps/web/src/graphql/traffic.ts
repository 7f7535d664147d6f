// What the page is asking the server, and has asked it.
import { type Exchange, makeOperation, mapExchange, type Operation, type OperationResult } from "urql";

/** A page that follows a feed asks new questions for hours, and urql's cache would keep every answer. */
const MOST_KEPT_ANSWERS = 100;

export const activeQueries: Map<number, Operation> = new Map();
const underWay = new Set<number>();
const kept = new Map<number, OperationResult>();
const dropped = new Set<number>();
let quietSince = 0;

/** For how many milliseconds no query has been under way. */
export function quietFor(): number {
  return underWay.size > 0 ? 0 : performance.now() - quietSince;
}

export const beforeCache: Exchange = mapExchange({
  onOperation(operation) {
    const { kind, key, context } = operation;
    if (kind === "teardown") activeQueries.delete(key);
    if (kind !== "query") return operation;
    activeQueries.set(key, operation);
    return dropped.has(key) ? makeOperation(kind, operation, { ...context, requestPolicy: "network-only" }) : operation;
  },
});

export const afterCache: Exchange = mapExchange({
  onOperation({ kind, key }) {
    if (kind === "query") underWay.add(key);
    if (kind === "teardown") settle(key);
  },
  onResult(result) {
    const { kind, key } = result.operation;
    if (kind !== "query") return;
    settle(key);
    if (result.data) keep(key, result);
  },
});

function settle(key: number): void {
  if (underWay.delete(key)) quietSince = performance.now();
}

/** The cache cannot be told to forget, so an old answer that no one shows is emptied, and fetched anew if asked for. */
function keep(key: number, result: OperationResult): void {
  dropped.delete(key);
  kept.delete(key);
  kept.set(key, result);
  for (const [oldKey, old] of [...kept].slice(0, -MOST_KEPT_ANSWERS)) {
    if (activeQueries.has(oldKey)) continue;
    old.data = undefined;
    kept.delete(oldKey);
    dropped.add(oldKey);
  }
}
