import { PrismaPg } from "@prisma/adapter-pg";
import pg from "pg";
import { type Prisma, PrismaClient } from "./generated/client";

/** The Prisma client, or a transaction of it. */
export type Database = Prisma.TransactionClient;

export interface Store {
  readonly db: PrismaClient;
  /** The connections under `db`, for what Prisma does badly: large binary values and notifications. */
  readonly pool: pg.Pool;
  readonly url: string;
  close(): Promise<void>;
}

const SESSION_SETTINGS = {
  // Prisma's adapter reads and writes timestamps as if the session were in UTC.
  TimeZone: "UTC",
  // Statements here are short, so compiling them or forking processes for them costs more than it saves.
  jit: "off",
  max_parallel_workers_per_gather: 0,
  // With the default, which suits spinning disks, the planner scans all runs to find one project's newest.
  random_page_cost: 1.1,
};

/** Connects on first use, and again after Postgres restarts. It does not migrate: see `migrate`. */
export function openStore(url: string, { connections = 10 }: { connections?: number } = {}): Store {
  const pool = new pg.Pool({
    connectionString: url,
    max: connections,
    connectionTimeoutMillis: 30_000,
    // A new connection costs as much as several requests, so one is kept through a lull.
    idleTimeoutMillis: 60_000,
    allowExitOnIdle: true,
    options: Object.entries(SESSION_SETTINGS)
      .map(([name, value]) => `-c ${name}=${value}`)
      .join(" "),
  });
  // A broken connection is replaced by the pool, and a query that was using it fails by itself.
  pool.on("error", () => {});
  pool.on("connect", (client) => client.on("error", () => {}));
  const db = new PrismaClient({
    adapter: new PrismaPg(pool),
    transactionOptions: { maxWait: 30_000, timeout: 60_000 },
  });
  return {
    db,
    pool,
    url,
    close: async () => {
      await db.$disconnect();
      await pool.end();
    },
  };
}
