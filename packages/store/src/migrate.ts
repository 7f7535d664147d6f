import { createHash, randomUUID } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "@aftershock/base";
import { productPath } from "@aftershock/base/installation";
import pg from "pg";

const MIGRATIONS = productPath("prisma/migrations");
const MIGRATION_LOCK = 72_707_369;

// The table that Prisma uses, so that `prisma migrate` and this code agree on which migrations were applied.
const CREATE_HISTORY = `CREATE TABLE IF NOT EXISTS _prisma_migrations (
  id varchar(36) PRIMARY KEY,
  checksum varchar(64) NOT NULL,
  finished_at timestamptz,
  migration_name varchar(255) NOT NULL,
  logs text,
  rolled_back_at timestamptz,
  started_at timestamptz NOT NULL DEFAULT now(),
  applied_steps_count integer NOT NULL DEFAULT 0
)`;

/**
 * Applies the migrations that the database lacks, all or none, and returns their names. Any number of processes may
 * call it at once. Refuses a database that a newer release has migrated.
 */
export async function migrate(
  url: string,
  { folder = MIGRATIONS, only }: { folder?: string; only?: string[] } = {},
): Promise<string[]> {
  const known = knownMigrations(folder);
  const client = new pg.Client({ connectionString: url });
  client.on("error", () => {});
  await client.connect();
  try {
    await client.query("BEGIN");
    await client.query("SELECT pg_advisory_xact_lock($1)", [MIGRATION_LOCK]);
    await client.query(CREATE_HISTORY);
    const { rows } = await client.query<{ name: string }>(
      "SELECT migration_name AS name FROM _prisma_migrations WHERE finished_at IS NOT NULL",
    );
    const unknown = rows.find(({ name }) => !known.includes(name));
    if (unknown) {
      throw new InputError(
        `The database has the migration ${unknown.name}, which this release does not know. Upgrade Aftershock.`,
      );
    }
    const pending = (only ?? known).filter((name) => !rows.some((row) => row.name === name));
    for (const name of pending) await apply(client, name, readFileSync(join(folder, name, "migration.sql"), "utf8"));
    await client.query("COMMIT");
    return pending;
  } finally {
    await client.end();
  }
}

/** This release's migrations, in order. */
export function knownMigrations(folder: string = MIGRATIONS): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map((entry) => entry.name)
    .sort();
}

async function apply(client: pg.Client, name: string, sql: string): Promise<void> {
  await client.query(sql).catch((cause: Error) => {
    throw new Error(`The migration ${name} failed, and the database is unchanged: ${cause.message}`, { cause });
  });
  await client.query(
    `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
     VALUES ($1, $2, $3, now(), 1)`,
    [randomUUID(), createHash("sha256").update(sql).digest("hex"), name],
  );
}
