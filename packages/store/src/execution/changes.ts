import pg from "pg";
import type { Database } from "../store";

export const CHANGE_CHANNEL = "aftershock_change";
const RECONNECT_DELAY_MS = 500;

/**
 * Notifies listeners in every process that the row with this id has changed. In a transaction, this waits for the
 * commit.
 */
export async function announceChange(db: Database, id: string): Promise<void> {
  await db.$executeRaw`SELECT pg_notify(${CHANGE_CHANNEL}, ${id})`;
}

/** Receives the notifications of `announceChange` on one connection, and reconnects after Postgres restarts. */
export class ChangeFeed {
  private readonly listeners = new Map<string, Set<() => void>>();
  private client?: pg.Client;
  private retry?: NodeJS.Timeout;
  private closed = false;

  private constructor(private readonly url: string) {}

  static async open(url: string): Promise<ChangeFeed> {
    const feed = new ChangeFeed(url);
    await feed.connect();
    return feed;
  }

  /** Calls `listener` after each change to `id`, and whenever one may have been missed. Returns how to stop. */
  listen(id: string, listener: () => void): () => void {
    const listeners = this.listeners.get(id) ?? new Set();
    this.listeners.set(id, listeners.add(listener));
    return () => {
      if (listeners.delete(listener) && listeners.size === 0) this.listeners.delete(id);
    };
  }

  /**
   * Yields at once, and then after each change to one of `ids`. Changes that come while the consumer is busy are merged
   * into one. It ends when `signal` aborts or the feed closes.
   */
  async *watch(ids: string | string[], signal?: AbortSignal): AsyncGenerator<void> {
    let wake = (): void => {};
    const stops = [ids].flat().map((id) => this.listen(id, () => wake()));
    const onAbort = (): void => wake();
    signal?.addEventListener("abort", onAbort);
    try {
      while (!this.closed && !signal?.aborted) {
        const changed = new Promise<void>((resolve) => {
          wake = resolve;
        });
        yield;
        await changed;
      }
    } finally {
      for (const stop of stops) stop();
      signal?.removeEventListener("abort", onAbort);
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.retry);
    this.wake(this.listeners.keys());
    await this.client?.end();
  }

  private async connect(): Promise<void> {
    const client = new pg.Client({ connectionString: this.url, keepAlive: true, connectionTimeoutMillis: 10_000 });
    client.on("error", () => {});
    client.on("notification", ({ payload = "" }) => this.wake([payload]));
    await client.connect();
    await client.query(`LISTEN ${CHANGE_CHANNEL}`);
    if (this.closed) return client.end();
    client.once("end", () => this.reconnect());
    this.client = client;
    this.wake(this.listeners.keys());
  }

  private reconnect(): void {
    if (!this.closed) this.retry = setTimeout(() => this.connect().catch(() => this.reconnect()), RECONNECT_DELAY_MS);
  }

  private wake(ids: Iterable<string>): void {
    for (const id of [...ids]) for (const listener of [...(this.listeners.get(id) ?? [])]) listener();
  }
}
