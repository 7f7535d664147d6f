import { resolve } from "node:path";
import { InputError } from "@aftershock/base";
import { runningTemporalAddress } from "@aftershock/services";
import { describeBackend } from "@aftershock/tensor";
import {
  type Cluster,
  joinCluster,
  type RunningWorker,
  startWorker,
  type TemporalSettings,
  temporalFromEnvironment,
} from "@aftershock/worker";
import { printResult } from "../output";
import { prepareDatabase, serverDatabaseUrl } from "./database";
import type { WorkerFlags } from "./flags";
import { type Lifetime, runWithShutdown } from "./lifetime";
import { listen } from "./listen";
import { createLogger } from "./logging";

export async function work(flags: WorkerFlags): Promise<void> {
  const logger = createLogger();
  const folder = resolve(flags.dataDir);
  const databaseUrl = process.env.DATABASE_URL || (await serverDatabaseUrl(folder));
  if (!databaseUrl) {
    throw new InputError(`No server runs on ${folder}. Set DATABASE_URL and TEMPORAL_ADDRESS, or pass its --data-dir.`);
  }
  await runWithShutdown(logger, async (lifetime) => {
    await prepareDatabase(databaseUrl);
    const cluster = await joinCluster(databaseUrl, await findTemporalServer(flags, folder), logger);
    lifetime.onStop(cluster.close);
    const { name, devices, slots, ended } = await startFlaggedWorker(cluster, flags, lifetime);
    const metricsUrl = flags.metricsPort === undefined ? null : await serveMetrics(cluster, flags, lifetime);
    const engine = cluster.engine.kind;
    printResult(
      flags,
      { name, devices, slots, engine, metricsUrl },
      () => `Worker ${name} takes ${devices.join(" and ")} work from the ${engine} engine, ${slots} at a time.`,
    );
    await Promise.race([lifetime.stopRequested, ended]);
  });
}

export async function startFlaggedWorker(
  cluster: Cluster,
  flags: WorkerFlags,
  { onStop }: Lifetime,
): Promise<RunningWorker> {
  const backend = await describeBackend();
  if (flags.device?.includes("GPU") && backend.name !== "gpu") {
    throw new InputError(
      `--device gpu needs the gpu back end, and this machine has ${backend.name}. ${backend.reason}`,
    );
  }
  const { name, device: devices, slots, jobMemory, grace } = flags;
  const worker = await startWorker(cluster, { name, devices, slots, jobMemory });
  onStop(() => worker.stop(grace), grace);
  return worker;
}

/** A worker starts no Temporal server of its own. Undefined stands for the embedded engine. */
async function findTemporalServer({ engine }: WorkerFlags, folder: string): Promise<TemporalSettings | undefined> {
  if (engine === "embedded") return undefined;
  const named = temporalFromEnvironment(process.env);
  if (named) return named;
  const address = await runningTemporalAddress(folder);
  if (!address && engine === "temporal") throw new InputError(`No Temporal runs on ${folder}. Set TEMPORAL_ADDRESS.`);
  return address ? { address, namespace: "default" } : undefined;
}

async function serveMetrics(
  cluster: Cluster,
  { host, metricsPort = 0 }: WorkerFlags,
  { onStop }: Lifetime,
): Promise<string> {
  const [{ default: express }, { monitoringRoutes }] = await Promise.all([import("express"), import("./monitoring")]);
  const app = express()
    .disable("x-powered-by")
    .use(await monitoringRoutes(cluster, { open: true }));
  const { server, url } = await listen(app, { host, port: metricsPort, flag: "--metrics-port" });
  onStop(() => server.close().closeAllConnections());
  return `${url}/metrics`;
}
