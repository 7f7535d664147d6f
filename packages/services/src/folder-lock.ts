import { linkSync, mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describeProcess, type ProcessRecord, readLiveRecord } from "./process-record";

/** Who uses a data folder: a server at `url`, or else a command that will soon be done. */
export interface FolderHolder extends ProcessRecord {
  url?: string;
}

export interface FolderLock {
  release(): void;
}

export function folderHolder(folder: string): FolderHolder | undefined {
  return readLiveRecord<{ url?: string }>(join(folder, "lock"));
}

/** Makes the folder if need be and takes it, or returns undefined if a live process has it. */
export function tryLockFolder(folder: string, url?: string): FolderLock | undefined {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const file = join(folder, "lock");
  const draft = `${file}.${process.pid}`;
  writeFileSync(draft, JSON.stringify({ ...describeProcess(process.pid, file), url }));
  try {
    // A link appears whole, and only where nothing is.
    linkSync(draft, file);
  } catch {
    if (folderHolder(folder)) return undefined;
    renameSync(draft, file);
    // Of two processes that found the same stale lock, the later writer keeps it.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
    if (folderHolder(folder)?.pid !== process.pid) return undefined;
  } finally {
    rmSync(draft, { force: true });
  }
  return { release: () => rmSync(file, { force: true }) };
}
