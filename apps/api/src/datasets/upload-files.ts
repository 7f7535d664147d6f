import { createWriteStream } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import type { DataSource } from "@aftershock/events";
import { readUpload } from "@aftershock/store";
import type { Workspace } from "../compute/workspace";

const PREVIEWED_BYTES = 8 * 2 ** 20;

/** Text can be previewed from its head alone, whereas workbooks and Parquet keep their index at the end. */
export function previewedBytes(name: string): number {
  return /\.(csv|tsv|txt|jsonl|ndjson)$/i.test(name) ? PREVIEWED_BYTES : Infinity;
}

/** Copies at least the `needed` bytes of each upload to a file that lasts until `use` settles. */
export async function withFiles<Result>(
  { store, folder: parent }: Workspace,
  ids: string[],
  needed: (name: string) => number,
  use: (files: (DataSource & { name: string })[]) => Promise<Result>,
): Promise<Result> {
  const folder = await mkdtemp(join(parent, "uploads-"));
  try {
    const files = [];
    for (const id of ids) {
      const { name } = await store.db.upload.findUniqueOrThrow({ where: { id } });
      files.push({ name, path: join(folder, id) });
      await pipeline(readUpload(store, id, needed(name)), createWriteStream(join(folder, id)));
    }
    return await use(files);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
