import { spawnSync } from "node:child_process";
import { readFileSync, realpathSync } from "node:fs";
import { dirname } from "node:path";

/** Names a process on disk, so that a later one can tell whether it is still there. */
export interface ProcessRecord {
  pid: number;
  /** Tells it from a later process with the same id. */
  birth: string | undefined;
  /** Tells the record from its twin in a copy of the folder. */
  folder: string;
}

export function describeProcess(pid: number, file: string): ProcessRecord {
  return { pid, birth: birthOf(pid), folder: realpathSync(dirname(file)) };
}

/** The record in `file`, if the process that it names is alive and belongs to this folder. */
export function readLiveRecord<Extra = unknown>(file: string): (ProcessRecord & Extra) | undefined {
  try {
    const record: ProcessRecord & Extra = JSON.parse(readFileSync(file, "utf8"));
    return record.folder === realpathSync(dirname(file)) && isAlive(record) ? record : undefined;
  } catch {
    return undefined;
  }
}

export function isAlive({ pid, birth }: ProcessRecord): boolean {
  return birth !== undefined && birthOf(pid) === birth;
}

/** Undefined for a process that is gone or is a zombie, which a container with no init keeps for ever. */
function birthOf(pid: number): string | undefined {
  try {
    if (process.platform === "linux") {
      const fields = readFileSync(`/proc/${pid}/stat`, "utf8")
        .replace(/^.*\) /s, "")
        .split(" ");
      const state = fields[0];
      const threads = fields[17];
      return state === "Z" && threads === "1" ? undefined : fields[19];
    }
    if (process.platform === "win32") return process.kill(pid, 0) && "unknown";
    const line = spawnSync("ps", ["-o", "state=,lstart=", "-p", String(pid)], { encoding: "utf8" }).stdout.trim();
    return line === "" || line.startsWith("Z") ? undefined : line.replace(/^\S+\s+/, "");
  } catch {
    return undefined;
  }
}
