import { rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

const HEARTBEAT_MS = 1000;
const ABANDONED_AFTER_MS = 10_000;

/**
 * Waits until no other process holds the file, takes it, and returns the function that releases it. A holder that
 * stops touching the file is taken for dead. The lock only saves work: two builds at once are still correct.
 */
export async function lock(path: string): Promise<() => void> {
  while (!tryToCreate(path)) {
    const touched = statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
    if (Math.abs(Date.now() - touched) > ABANDONED_AFTER_MS) rmSync(path, { force: true });
    else await sleep(100);
  }
  const heartbeat = setInterval(() => {
    try {
      utimesSync(path, new Date(), new Date());
    } catch {
      clearInterval(heartbeat);
    }
  }, HEARTBEAT_MS);
  return () => {
    clearInterval(heartbeat);
    rmSync(path, { force: true });
  };
}

function tryToCreate(path: string): boolean {
  try {
    writeFileSync(path, "", { flag: "wx" });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EEXIST") return false;
    throw error;
  }
}
