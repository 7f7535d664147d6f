import { createWriteStream } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { PRODUCT_VERSION } from "@aftershock/base/installation";
import type pg from "pg";
import { Prisma } from "../generated/client";
import {
  appliedMigrations,
  type BackupSummary,
  END,
  FORMAT,
  type Header,
  listTables,
  type TableStart,
  withPlainConnection,
} from "./format";

/** These describe live processes, which a restored installation does not have, or what it works out again. */
const LEFT_OUT = ["Lease", "Worker", "PanelResult"];
const BYTEA = 17;

/** Writes the whole database as of one instant, while it is in use. `file` appears only once it is complete. */
export function writeBackup(url: string, file: string): Promise<BackupSummary> {
  return withPlainConnection(url, async (client) => {
    const summary: BackupSummary = { createdAt: new Date().toISOString(), rows: {} };
    const draft = `${file}.partial`;
    try {
      await pipeline(lines(client, summary), createGzip(), createWriteStream(draft, { mode: 0o600, flush: true }));
      await rename(draft, file);
    } finally {
      await rm(draft, { force: true });
    }
    return summary;
  });
}

async function* lines(client: pg.Client, { createdAt, rows: counts }: BackupSummary): AsyncGenerator<string> {
  const line = (value: unknown): string => `${JSON.stringify(value)}\n`;
  await client.query("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY");
  const migrations = await appliedMigrations(client);
  yield line({
    format: FORMAT,
    formatVersion: 1,
    productVersion: PRODUCT_VERSION,
    createdAt,
    migrations,
  } satisfies Header);
  // Prisma keeps a many-to-many relation in a table named _AToB.
  const isOurs = (table: string): boolean => table in Prisma.ModelName || /^_[A-Z]/.test(table);
  for (const table of (await listTables(client)).filter((name) => isOurs(name) && !LEFT_OUT.includes(name))) {
    await client.query(`DECLARE dump NO SCROLL CURSOR FOR SELECT * FROM ${client.escapeIdentifier(table)}`);
    const { fields } = await client.query("FETCH 0 FROM dump");
    yield line({ table, columns: fields.map(({ name }) => name) } satisfies TableStart);
    const text = `FETCH ${fields.some(({ dataTypeID }) => dataTypeID === BYTEA) ? 4 : 500} FROM dump`;
    counts[table] = 0;
    for (;;) {
      const { rows } = await client.query({ text, rowMode: "array" });
      if (rows.length === 0) break;
      counts[table] += rows.length;
      for (const row of rows) yield line(row);
    }
    await client.query("CLOSE dump");
  }
  yield line(END);
}
