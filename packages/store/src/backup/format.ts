import pg from "pg";

/**
 * A backup is gzipped JSON lines: a `Header`; for each table a `TableStart` and then its rows, as arrays of values in
 * Postgres's text form; and `END`. It needs no pg_dump, which the embedded Postgres lacks.
 */
export interface Header {
  format: typeof FORMAT;
  formatVersion: 1;
  productVersion: string;
  createdAt: string;
  /** The migrations that the database had, which are applied before the rows are loaded. */
  migrations: string[];
}

export interface TableStart {
  table: string;
  columns: string[];
}

export type Row = (string | null)[];

export const FORMAT = "aftershock-backup";
export const END = "end";

export interface BackupSummary {
  createdAt: string;
  /** By table. */
  rows: Record<string, number>;
}

/** Runs `use` on a connection that reads and writes values in one text form, whatever the server's own settings. */
export async function withPlainConnection<Result>(
  url: string,
  use: (client: pg.Client) => Promise<Result>,
): Promise<Result> {
  const client = new pg.Client({ connectionString: url, types: { getTypeParser: () => (text: string) => text } });
  client.on("error", () => {});
  await client.connect();
  try {
    await client.query(
      "SET TimeZone = 'UTC'; SET DateStyle = 'ISO'; SET extra_float_digits = 3; SET bytea_output = 'hex'",
    );
    return await use(client);
  } finally {
    await client.end();
  }
}

export async function listTables(client: pg.Client): Promise<string[]> {
  const { rows } = await client.query("SELECT tablename FROM pg_tables WHERE schemaname = current_schema() ORDER BY 1");
  return rows.map((row) => row.tablename);
}

export async function appliedMigrations(client: pg.Client): Promise<string[]> {
  if (!(await listTables(client)).includes("_prisma_migrations")) return [];
  const { rows } = await client.query(
    "SELECT migration_name FROM _prisma_migrations WHERE finished_at IS NOT NULL ORDER BY 1",
  );
  return rows.map((row) => row.migration_name);
}
