import { spawnSync } from "node:child_process";
import { readFileSync, realpathSync } from "node:fs";
import { dirname } from "node:path";

/** Identifies a process in a file, so that a later process can tell whether it is still running. */
export interface ProcessRecord {
  pid: number;
  /** Its start time, which distinguishes it from a later process with the same id. */
  birth: string | undefined;
  /** The folder that the record was written in, so that it does not count in a copy of that folder. */
  folder: string;
}

export function describeProcess(pid: number, file: string): ProcessRecord {
  return { pid, birth: startTimeOf(pid), folder: realpathSync(dirname(file)) };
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
  return birth !== undefined && startTimeOf(pid) === birth;
}

/** A process's start time. Undefined if it has ended or is a zombie, as it stays in a container with no init. */
function startTimeOf(pid: number): string | undefined {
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
