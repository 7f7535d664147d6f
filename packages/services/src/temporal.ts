import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { freePort } from "./ports";
import { readLiveRecord } from "./process-record";
import { type Service, supervise } from "./supervisor";

export interface Temporal extends Service {
  /** host:port */
  address: string;
}

/** Starts Temporal's development server on a loopback port, with its database file in the data folder. */
export async function startTemporal(
  folder: string,
  program: string,
  warn?: (message: string) => void,
): Promise<Temporal> {
  let port = 0;
  const service = await supervise({
    name: "temporal",
    folder,
    warn,
    // SQLite survives a kill without loss, whereas a graceful stop waits many seconds for long polls to end.
    stopSignal: "SIGKILL",
    isReady: () => hasNamespace(`127.0.0.1:${port}`),
    command: async () => {
      port ||= await freePort(lastPort(folder));
      writeFileSync(join(folder, "temporal.port"), String(port));
      const place = ["--ip", "127.0.0.1", "--port", String(port), "--db-filename", "temporal.db"];
      const quiet = ["--headless", "--log-level", "error", "--disable-config-file", "--disable-config-env"];
      const args = ["server", "start-dev", ...place, ...quiet, "--sqlite-pragma", "journal_mode=WAL"];
      return { path: program, args, options: { cwd: folder } };
    },
  });
  return { address: `127.0.0.1:${port}`, stop: service.stop };
}

/** The address of the folder's Temporal server, if some process has it running and it answers. */
export async function runningTemporalAddress(folder: string): Promise<string | undefined> {
  const address = `127.0.0.1:${lastPort(folder)}`;
  return readLiveRecord(join(folder, "temporal.pid")) && (await hasNamespace(address)) ? address : undefined;
}

function lastPort(folder: string): number {
  const file = join(folder, "temporal.port");
  return existsSync(file) ? Number(readFileSync(file, "utf8")) : 0;
}

async function hasNamespace(address: string): Promise<boolean> {
  const { Connection } = await import("@temporalio/client");
  const connection = Connection.lazy({ address, interceptors: [] });
  try {
    await connection.withDeadline(Date.now() + 5000, () =>
      connection.workflowService.describeNamespace({ namespace: "default" }),
    );
    return true;
  } catch {
    return false;
  } finally {
    await connection.close();
  }
}
