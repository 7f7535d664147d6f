import { createWriteStream, openAsBlob } from "node:fs";
import { readFile, rm, stat } from "node:fs/promises";
import { basename } from "node:path";
import { buffer } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { InputError } from "@aftershock/base";
import type { Client, DataFile } from "@aftershock/client";
import { formatCell, inert, type OutputFlags, printResult } from "../output";

export interface SaveFlags extends OutputFlags {
  out?: string;
}

/** The files that DATA stands for, ready to upload. */
export async function openData(path: string): Promise<DataFile[]> {
  if (path === "-") return [{ name: "events", content: await buffer(process.stdin) }];
  const found = await stat(path).catch(() => undefined);
  if (!found) throw new InputError(`${path} does not exist. Check the path.`);
  if (!found.isDirectory() && !found.isFile()) return [{ name: basename(path), content: await readFile(path) }];
  const { findDataFiles } = await import("@aftershock/events");
  const files = found.isDirectory() ? (await findDataFiles(path)).found : [{ path, name: basename(path) }];
  return Promise.all(files.map(async (file) => ({ name: file.name, content: await openAsBlob(file.path) })));
}

/** Streams a download to `--out`, or to standard output. A download that breaks off leaves no file. */
export async function save(client: Client, url: string, { out, ...flags }: SaveFlags): Promise<void> {
  if (flags.json && out === undefined) throw new InputError("With --json, name the file to write with --out.");
  const body = (await client.download(url)).body ?? [];
  if (out === undefined) return pipeline(body, process.stdout, { end: false });
  const file = createWriteStream(out);
  await pipeline(body, file).catch(async (error) => {
    if (file.bytesWritten > 0 && (await stat(out)).isFile()) await rm(out);
    throw error;
  });
  const bytes = file.bytesWritten;
  printResult(flags, { out, bytes }, () => `Wrote ${inert(out)} (${formatCell(bytes)} bytes).`);
}
