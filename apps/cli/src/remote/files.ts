import { createWriteStream, openAsBlob } from "node:fs";
import { readFile, rm, stat } from "node:fs/promises";
import { basename, resolve } from "node:path";
import { buffer } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { InputError, listNames } from "@aftershock/base";
import type { Client, DataFile } from "@aftershock/client";
import { formatCell, inert, type OutputFlags, printResult, warn } from "../output";

export interface SaveFlags extends OutputFlags {
  out?: string;
}

/** The files that DATA stands for, ready to upload. Of several paths, each folder keeps its name before its files'. */
export async function openData(path: string, moreData: string[] = []): Promise<DataFile[]> {
  if (moreData.length === 0) return openPath(path, "");
  const files: DataFile[] = [];
  for (const each of [path, ...moreData]) files.push(...(await openPath(each, `${basename(resolve(each))}/`)));
  return files;
}

/** One file as it is, or several as one zip, for what takes a single upload. */
export async function asOneFile(files: DataFile[]): Promise<DataFile> {
  if (files.length === 1) return files[0];
  const { zipSync } = await import("fflate");
  const entries: Record<string, Uint8Array> = {};
  for (const [index, file] of files.entries()) {
    const { name } = file;
    const content = "content" in file ? file.content : file;
    entries[name in entries ? `${index}/${name}` : name] = Buffer.from(
      content instanceof Blob ? new Uint8Array(await content.arrayBuffer()) : content,
    );
  }
  // With a fixed date the same files make the same zip, so that a retry is known by its content.
  return { name: "events.zip", content: zipSync(entries, { level: 1, mtime: "2000-01-01T12:00:00" }) };
}

async function openPath(path: string, folderPrefix: string): Promise<DataFile[]> {
  if (path === "-") return [{ name: "events", content: await buffer(process.stdin) }];
  const found = await stat(path).catch(() => undefined);
  if (!found) throw new InputError(`${path} does not exist. Check the path.`);
  if (!found.isDirectory() && !found.isFile()) return [{ name: basename(path), content: await readFile(path) }];
  if (found.isFile()) return [{ name: basename(path), content: await openAsBlob(path) }];
  const { findDataFiles } = await import("@aftershock/events");
  const { found: files, leftOut } = await findDataFiles(path);
  if (leftOut.length > 0) warn(`Sent the train, dev and test files, and not ${listNames(leftOut, 4)}.`);
  return Promise.all(
    files.map(async (file) => ({ name: folderPrefix + file.name, content: await openAsBlob(file.path) })),
  );
}

/** Streams a download to `--out`, or to standard output. */
export async function save(client: Client, url: string, { out, ...flags }: SaveFlags): Promise<void> {
  if (flags.json && out === undefined) throw new InputError("With --json, name the file to write with --out.");
  if (out === undefined) return pipeline((await client.download(url)).body ?? [], process.stdout, { end: false });
  const bytes = await downloadTo(client, url, out);
  printResult(flags, { out, bytes }, () => `Wrote ${inert(out)} (${formatCell(bytes)} bytes).`);
}

/** Returns the number of bytes written. A download that breaks off leaves no file. */
export async function downloadTo(client: Client, url: string, out: string): Promise<number> {
  const body = (await client.download(url)).body ?? [];
  const file = createWriteStream(out);
  await pipeline(body, file).catch(async (error) => {
    if (file.bytesWritten > 0 && (await stat(out)).isFile()) await rm(out);
    throw error;
  });
  return file.bytesWritten;
}
