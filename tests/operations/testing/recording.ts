import { productPath } from "@aftershock/base/installation";
import type { Store } from "@aftershock/store";

/** A folder for each release, with its `database.backup` and its `recording.json`. */
export const RELEASES: string = productPath("tests/operations/fixtures");

export interface Recording {
  /** Of each migration that the release had. */
  checksums: Record<string, string>;
  /** What its API said of that database. */
  answers: { query: string; answer: unknown }[];
}

export async function readChecksums({ pool }: Store): Promise<Record<string, string>> {
  const { rows } = await pool.query("SELECT migration_name, checksum FROM _prisma_migrations");
  return Object.fromEntries(rows.map((row) => [row.migration_name, row.checksum]));
}
