import { linkSync, mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describeProcess, type ProcessRecord, readLiveRecord } from "./process-record";

/** The process that has locked a data folder: a server at `url`, or a short-lived command. */
export interface FolderHolder extends ProcessRecord {
  url?: string;
}

export interface FolderLock {
  release(): void;
}

export function folderHolder(folder: string): FolderHolder | undefined {
  return readLiveRecord<{ url?: string }>(join(folder, "lock"));
}

/** Creates the folder if need be and locks it. Returns undefined if a running process holds the lock. */
export function tryLockFolder(folder: string, url?: string): FolderLock | undefined {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const file = join(folder, "lock");
  const draft = `${file}.${process.pid}`;
  writeFileSync(draft, JSON.stringify({ ...describeProcess(process.pid, file), url }));
  try {
    // A hard link is created atomically with its content, and fails if the lock file exists.
    linkSync(draft, file);
  } catch {
    if (folderHolder(folder)) return undefined;
    renameSync(draft, file);
    // Two processes may replace the same stale lock. After a pause, the one that wrote last holds it.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
    if (folderHolder(folder)?.pid !== process.pid) return undefined;
  } finally {
    rmSync(draft, { force: true });
  }
  return { release: () => rmSync(file, { force: true }) };
}
