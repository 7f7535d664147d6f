import { open } from "node:fs/promises";
import { createInterface } from "node:readline";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { InputError } from "@aftershock/base";
import type pg from "pg";
import { knownMigrations, migrate } from "../migrate";
import {
  appliedMigrations,
  type BackupSummary,
  END,
  FORMAT,
  type Header,
  type Row,
  type TableStart,
  withPlainConnection,
} from "./format";

const BATCH = { rows: 500, characters: 2 ** 22 };

type Line = Header | TableStart | Row | typeof END;

/** Loads a backup, whole or not at all, into a database with no accounts, and then brings it up to this release. */
export async function restoreBackup(url: string, file: string): Promise<BackupSummary> {
  const lines = readLines(file);
  try {
    const header: Partial<Header> = (await lines.next()).value ?? {};
    const { format, formatVersion, migrations = [], createdAt = "" } = header;
    if (format !== FORMAT) throw unreadable(file, "it has no header");
    if (formatVersion !== 1 || migrations.some((name) => !knownMigrations().includes(name))) {
      throw new InputError(
        `${file} was made by Aftershock ${header.productVersion}, which is newer than this. Upgrade first.`,
      );
    }
    const rows = await withPlainConnection(url, async (client) => {
      await requireUnused(client, migrations);
      await migrate(url, { only: migrations });
      return load(client, lines, file);
    });
    await migrate(url);
    return { createdAt, rows };
  } finally {
    await lines.return(undefined);
  }
}

async function requireUnused(client: pg.Client, migrations: string[]): Promise<void> {
  const applied = await appliedMigrations(client);
  const hasAccounts = applied.length > 0 && (await client.query(`SELECT FROM "User" LIMIT 1`)).rowCount === 1;
  if (hasAccounts || applied.some((name) => !migrations.includes(name))) {
    throw new InputError(
      "This database is in use, and a restore overwrites nothing. Give a new --data-dir or database.",
    );
  }
}

async function load(client: pg.Client, lines: AsyncIterable<Line>, file: string): Promise<Record<string, number>> {
  await client.query("BEGIN");
  // Foreign keys form cycles, so they are dropped for the load. Adding them again checks every row.
  const { rows: keys } = await client.query(
    `SELECT format('ALTER TABLE %s DROP CONSTRAINT %I', conrelid::regclass, conname) AS remove,
       format('ALTER TABLE %s ADD CONSTRAINT %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid)) AS add
     FROM pg_constraint WHERE contype = 'f' AND connamespace = current_schema()::regnamespace`,
  );
  for (const { remove } of keys) await client.query(remove);

  const counts: Record<string, number> = {};
  let target: TableStart = { table: "", columns: [] };
  let batch: Row[] = [];
  let characters: number = 0;
  let isWhole = false;
  for await (const line of lines) {
    if (!Array.isArray(line) || batch.length >= BATCH.rows || characters >= BATCH.characters) {
      await insert(client, target, batch);
      [batch, characters] = [[], 0];
    }
    if (Array.isArray(line)) {
      batch.push(line);
      characters += line.reduce((sum, value) => sum + (value?.length ?? 0), 0);
      counts[target.table]++;
    } else if (line !== END) {
      target = line as TableStart;
      counts[target.table] = 0;
    }
    isWhole = line === END;
  }
  if (!isWhole) throw unreadable(file, "it ends too soon");
  for (const { add } of keys) await client.query(add);
  await client.query("COMMIT");
  await client.query("ANALYZE");
  return counts;
}

async function insert(client: pg.Client, { table, columns }: TableStart, rows: Row[]): Promise<void> {
  if (rows.length === 0) return;
  const names = columns.map((column) => client.escapeIdentifier(column));
  const tuples = rows.map((_, row) => `(${columns.map((_, column) => `$${row * columns.length + column + 1}`)})`);
  await client.query(`INSERT INTO ${client.escapeIdentifier(table)} (${names}) VALUES ${tuples}`, rows.flat());
}

async function* readLines(file: string): AsyncGenerator<Line> {
  const source = (await open(file)).createReadStream();
  // `pipeline` passes an error in either stream on to the last, where the loop that reads it throws.
  const input = pipeline(source, createGunzip(), () => {});
  try {
    for await (const line of createInterface({ input })) yield JSON.parse(line);
  } catch (error) {
    throw unreadable(file, (error as Error).message);
  } finally {
    source.destroy();
  }
}

function unreadable(file: string, reason: string): InputError {
  return new InputError(`${file} is not a whole Aftershock backup (${reason}). Nothing was restored.`);
}
