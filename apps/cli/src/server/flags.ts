import { type Command, InvalidArgumentError, Option } from "commander";
import { wholeNumber } from "../arguments";
import type { OutputFlags } from "../output";

export interface DataDirFlags extends OutputFlags {
  dataDir: string;
}

export type EngineChoice = "auto" | "temporal" | "embedded";

export interface WorkerFlags extends DataDirFlags {
  engine: EngineChoice;
  device?: ("CPU" | "GPU")[];
  slots?: number;
  jobMemory?: number;
  grace: number;
  name?: string;
  metricsPort?: number;
  host: string;
}

export interface ServeFlags extends WorkerFlags {
  port: number;
  publicUrl?: string;
  worker: boolean;
}

export function withDataDir(command: Command): Command {
  const description = "where the embedded Postgres and Temporal keep their data";
  return command.addOption(
    new Option("--data-dir <folder>", description).env("AFTERSHOCK_DATA_DIR").default(".aftershock"),
  );
}

export function withEngine(command: Command): Command {
  const engine = new Option("--engine <engine>", "what runs workflows; auto takes Temporal if it can be had");
  return command.addOption(engine.choices(["auto", "temporal", "embedded"]).env("AFTERSHOCK_ENGINE").default("auto"));
}

/** What `serve` and `worker` share. */
export function withWorkerFlags(command: Command, graceSeconds: number): Command {
  const option = (flags: string, description: string, variable: string): Option =>
    new Option(flags, description).env(`AFTERSHOCK_${variable}`);
  return withEngine(withDataDir(command))
    .addOption(option("--host <address>", "the address to listen on", "HOST").default("127.0.0.1"))
    .addOption(option("--device <list>", "the queues to serve: cpu, gpu or cpu,gpu", "DEVICE").argParser(parseDevices))
    .addOption(option("--slots <count>", "job processes at once on each queue", "SLOTS").argParser(wholeNumber(1, 256)))
    .addOption(
      option("--job-memory <megabytes>", "the most that one job may use", "JOB_MEMORY").argParser(wholeNumber(64)),
    )
    .addOption(
      option("--grace <seconds>", "how long a fit may take to reach a checkpoint on stopping", "GRACE")
        .argParser(wholeNumber(0, 86_400))
        .default(graceSeconds),
    );
}

export function parsePublicUrl(text: string): string {
  if (URL.canParse(text) && /^https?:$/.test(new URL(text).protocol)) return new URL(text).origin;
  throw new InvalidArgumentError("It must be an address such as https://aftershock.example.org.");
}

function parseDevices(text: string): ("CPU" | "GPU")[] {
  const names = [...new Set(text.toUpperCase().split(","))];
  if (names.every((name) => name === "CPU" || name === "GPU")) return names;
  throw new InvalidArgumentError("It must be cpu, gpu or cpu,gpu.");
}
