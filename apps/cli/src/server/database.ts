import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "@aftershock/base";
import { folderHolder, runningPostgresUrl, startPostgres, tryLockFolder } from "@aftershock/services";
import { migrate } from "@aftershock/store";

const WAIT_FOR_FOLDER_MS = 60_000;

/**
 * Calls `use` with the URL of the database: DATABASE_URL, or else the Postgres of a running server, or else the
 * folder's own, started for this call. Unless `create` is set, a folder with no database is an error.
 */
export async function withDatabase<Result>(
  dataDir: string,
  { create }: { create: boolean },
  use: (url: string) => Promise<Result>,
): Promise<Result> {
  if (process.env.DATABASE_URL) return use(process.env.DATABASE_URL);
  const folder = resolve(dataDir);
  if (!create && !hasDatabase(folder))
    throw new InputError(`${folder} holds no database. Pass --data-dir, or set DATABASE_URL.`);
  for (const deadline = Date.now() + WAIT_FOR_FOLDER_MS; Date.now() < deadline; await sleep(200)) {
    const lock = tryLockFolder(folder);
    if (lock) {
      const postgres = await startPostgres(folder).catch((error) => {
        lock.release();
        throw error;
      });
      return use(postgres.url).finally(() => postgres.stop().then(lock.release));
    }
    const url = await serverDatabaseUrl(folder);
    if (url) return use(url);
  }
  throw new Error(`Another process has ${folder}, and no Postgres answers there. If it uses DATABASE_URL, set that.`);
}

/** The Postgres of the server on this folder. One started by an admin command is ignored, since it stops soon. */
export async function serverDatabaseUrl(folder: string): Promise<string | undefined> {
  return folderHolder(folder)?.url ? runningPostgresUrl(folder) : undefined;
}

export function hasDatabase(folder: string): boolean {
  return existsSync(join(folder, "postgres"));
}

/** Migrates, and names the database in any error without giving its password away. */
export async function prepareDatabase(url: string): Promise<string[]> {
  return migrate(url).catch((error: NodeJS.ErrnoException) => {
    if (error instanceof InputError) throw error;
    throw new Error(`The database at ${describeDatabase(url)} cannot be used: ${error.message || error.code}`);
  });
}

export function describeDatabase(url: string): string {
  return URL.canParse(url) ? new URL(url).host + new URL(url).pathname : "DATABASE_URL";
}
