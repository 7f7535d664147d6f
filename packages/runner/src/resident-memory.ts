import { execFile } from "node:child_process";
import { readFile } from "node:fs/promises";
import { promisify } from "node:util";

/** The megabytes that another process holds in memory, or 0 where that cannot be told. */
export async function residentMegabytes(pid: number | undefined): Promise<number> {
  try {
    const kilobytes =
      process.platform === "linux"
        ? /VmRSS:\s*(\d+)/.exec(await readFile(`/proc/${pid}/status`, "utf8"))?.[1]
        : (await promisify(execFile)("ps", ["-o", "rss=", "-p", String(pid)])).stdout;
    return Number(kilobytes ?? 0) / 1024;
  } catch {
    return 0;
  }
}
