import { type ChildProcess, type SpawnOptions, spawn } from "node:child_process";
import { closeSync, openSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describeProcess, isAlive, type ProcessRecord, readLiveRecord } from "./process-record";

const START_TIMEOUT_MS = 120_000;
const STOP_TIMEOUT_MS = 15_000;
const RESTART_DELAY_MS = 500;
const LOG_LIMIT_BYTES = 10 * 2 ** 20;

export interface ServiceDefinition {
  /** Names the files NAME.pid and NAME.log in the data folder. */
  name: string;
  folder: string;
  /** Called before each start, when no earlier process of this service is alive. */
  command(): Promise<{ path: string; args: string[]; options?: SpawnOptions }>;
  isReady(): Promise<boolean>;
  /** The signal that stops it quickly without losing data. */
  stopSignal: "SIGINT" | "SIGKILL";
  warn?(message: string): void;
}

export interface Service {
  stop(): Promise<void>;
}

/**
 * Runs a server until `stop`, starting it again if it dies. It has a process group of its own, so that Ctrl-C reaches
 * only its owner, who stops things in order. The caller must hold the data folder's lock.
 */
export async function supervise(service: ServiceDefinition): Promise<Service> {
  const recordFile = join(service.folder, `${service.name}.pid`);
  const leftover = readLiveRecord(recordFile);
  if (leftover) await terminate(leftover, service.stopSignal);

  let current = await launch(service, recordFile);
  let stopping = false;
  let restarting = Promise.resolve();
  const restart = async (): Promise<void> => {
    if (!stopping) service.warn?.(`${service.name} stopped unexpectedly, and is being started again.`);
    while (!stopping) {
      await sleep(RESTART_DELAY_MS);
      try {
        current = await launch(service, recordFile);
        return watch();
      } catch (error) {
        service.warn?.((error as Error).message);
      }
    }
  };
  const watch = (): void => {
    void current.exited.then(() => {
      restarting = restart();
    });
  };
  watch();
  return {
    stop: async () => {
      stopping = true;
      await restarting;
      await terminate(current.record, service.stopSignal);
      rmSync(recordFile, { force: true });
    },
  };
}

async function launch(
  service: ServiceDefinition,
  recordFile: string,
): Promise<{ record: ProcessRecord; exited: Promise<unknown> }> {
  const { path, args, options } = await service.command();
  const logFile = join(service.folder, `${service.name}.log`);
  const isLong = (statSync(logFile, { throwIfNoEntry: false })?.size ?? 0) > LOG_LIMIT_BYTES;
  const log = openSync(logFile, isLong ? "w" : "a", 0o600);
  const child = spawn(path, args, { ...options, detached: true, windowsHide: true, stdio: ["ignore", log, log] });
  closeSync(log);
  if (child.pid === undefined) throw await new Promise((resolve) => child.once("error", resolve));
  const exited = new Promise((resolve) => child.once("exit", resolve));
  const record = describeProcess(child.pid, recordFile);
  writeFileSync(recordFile, JSON.stringify(record));
  tieToThisProcess(child, service.stopSignal);

  const deadline = Date.now() + START_TIMEOUT_MS;
  while (!(await service.isReady())) {
    if (!isAlive(record) || Date.now() > deadline) {
      await terminate(record, service.stopSignal);
      const tail = readFileSync(logFile, "utf8").trimEnd().split("\n").slice(-4).join("\n");
      throw new Error(`${service.name} did not start. The end of ${logFile}:\n${tail}`);
    }
    await sleep(50);
  }
  return { record, exited };
}

/** No handler runs on kill -9, so a shell waits on a pipe from this process and stops the child if that pipe breaks. */
function tieToThisProcess(child: ChildProcess, signal: string): void {
  if (process.platform === "win32") return;
  const script = `read -r line || kill -s ${signal.slice("SIG".length)} ${child.pid}`;
  const watcher = spawn("/bin/sh", ["-c", script], { detached: true, stdio: ["pipe", "ignore", "ignore"] });
  // If there is no shell, an orphaned server is stopped at the next start instead.
  watcher.on("error", () => {});
  watcher.stdin.on("error", () => {});
  child.once("exit", () => watcher.stdin.end("\n"));
}

async function terminate(record: ProcessRecord, signal: NodeJS.Signals): Promise<void> {
  for (const next of [signal, "SIGKILL"]) {
    try {
      if (isAlive(record)) process.kill(record.pid, next);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ESRCH") throw error;
    }
    const deadline = Date.now() + STOP_TIMEOUT_MS;
    while (isAlive(record) && Date.now() < deadline) await sleep(20);
  }
}
