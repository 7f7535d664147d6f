import type { RequestListener } from "node:http";
import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { createApi } from "@aftershock/api";
import { InputError } from "@aftershock/base";
import {
  type FolderLock,
  folderHolder,
  obtainTemporal,
  startPostgres,
  startTemporal,
  tryLockFolder,
} from "@aftershock/services";
import { createSetupLink } from "@aftershock/store";
import { describeBackend } from "@aftershock/tensor";
import { createWebHandler } from "@aftershock/web";
import { joinCluster, type TemporalSettings, temporalFromEnvironment } from "@aftershock/worker";
import express from "express";
import { formatTable, printResult, warn } from "../output";
import { describeDatabase, prepareDatabase } from "./database";
import type { EngineChoice, ServeFlags } from "./flags";
import { type Lifetime, runWithShutdown } from "./lifetime";
import { listen } from "./listen";
import { createLogger } from "./logging";
import { monitoringRoutes, observeQueues, observeRequests } from "./monitoring";
import { startFlaggedWorker } from "./worker";

const LOOPBACK = /^(127\.[\d.]+|::1|localhost)$/;

export async function serve(flags: ServeFlags): Promise<void> {
  const logger = createLogger();
  const folder = resolve(flags.dataDir);
  const { DATABASE_URL, TEMPORAL_ADDRESS } = process.env;
  const usesFolder = !DATABASE_URL || (!TEMPORAL_ADDRESS && flags.engine !== "embedded");
  if (usesFolder) refuseSecondServer(folder);

  await runWithShutdown(logger, async (lifetime) => {
    const { onStop } = lifetime;
    let handler: RequestListener = answerUnavailable;
    const { server, url } = await listen((...exchange) => handler(...exchange), { ...flags, flag: "--port" });
    onStop(() => server.close().closeAllConnections());
    if (usesFolder) onStop((await lockFolder(folder, url)).release);
    const backend = await describeBackend();

    const onTrouble = (message: string): void => logger.warn(message);
    const postgres = DATABASE_URL ? undefined : await startPostgres(folder, { warn: onTrouble });
    if (postgres) onStop(postgres.stop, 30);
    const databaseUrl = postgres?.url ?? DATABASE_URL ?? "";
    const migrations = await prepareDatabase(databaseUrl);
    if (migrations.length > 0) logger.info({ migrations }, "database migrated");
    const temporal = await chooseTemporal(flags.engine, folder, lifetime, onTrouble);
    const cluster = await joinCluster(databaseUrl, temporal, logger);
    onStop(cluster.close);
    const worker = flags.worker ? await startFlaggedWorker(cluster, flags, lifetime) : undefined;

    const { store, engine, changes } = cluster;
    const address = flags.publicUrl ?? url;
    const sender = { baseUrl: address };
    const api = await createApi({
      store,
      engine,
      changes,
      logger,
      publicUrl: flags.publicUrl,
      sender,
      checksMonitors: true,
    });
    const monitoring = await monitoringRoutes(cluster, { open: LOOPBACK.test(flags.host) && !flags.publicUrl });
    const setupSecret = await createSetupLink(store.db);
    observeQueues(cluster);
    handler = express()
      .disable("x-powered-by")
      .use(monitoring, observeRequests(cluster))
      .use(api.app)
      .use(createWebHandler());
    onStop(() => {
      handler = answerUnavailable;
      return api.close();
    });

    const setupUrl = setupSecret ? `${address}/setup?token=${setupSecret}` : null;
    const facts = [
      ["  Data", postgres ? folder : describeDatabase(databaseUrl)],
      ["  Workflows", temporal ? `Temporal at ${temporal.address}` : "the embedded engine, on a Postgres job queue"],
      [
        "  Worker",
        worker ? `${backend.name} back end, ${worker.slots} runs at a time` : "none here: run `aftershock worker`",
      ],
    ];
    printResult(flags, { url, setupUrl, engine: engine.kind, backend: backend.name }, () =>
      [
        `Aftershock is running at ${address}`,
        formatTable([], facts),
        ...(setupUrl ? [`Create the first account with this one-time link:\n  ${setupUrl}`] : []),
        "Press Ctrl-C to stop.",
      ].join("\n\n"),
    );
    await Promise.race([lifetime.stopRequested, ...(worker ? [worker.ended] : [])]);
  });
}

const answerUnavailable: RequestListener = (_, response) => {
  response.writeHead(503, { "Content-Type": "application/json", "Retry-After": "1", Refresh: "1" });
  response.end(JSON.stringify({ status: "not ready" }));
};

function refuseSecondServer(folder: string): void {
  const holder = folderHolder(folder);
  if (!holder?.url) return;
  throw new InputError(
    `Aftershock is already running on the data folder ${folder}, at ${holder.url} (process ${holder.pid}). ` +
      "Use that one, stop it, or pass another --data-dir.",
  );
}

/** Locks the data folder, and waits if an admin command holds it. */
async function lockFolder(folder: string, url: string): Promise<FolderLock> {
  for (const deadline = Date.now() + 30_000; Date.now() < deadline; await sleep(200)) {
    const lock = tryLockFolder(folder, url);
    if (lock) return lock;
    refuseSecondServer(folder);
  }
  throw new InputError(`Process ${folderHolder(folder)?.pid} is using the data folder ${folder}. Wait for it to end.`);
}

/** Undefined stands for the embedded engine. */
async function chooseTemporal(
  choice: EngineChoice,
  folder: string,
  { onStop }: Lifetime,
  onTrouble: (message: string) => void,
): Promise<TemporalSettings | undefined> {
  if (choice === "embedded") return undefined;
  const named = temporalFromEnvironment(process.env);
  if (named) return named;
  try {
    const program = await obtainTemporal((message) => process.stderr.write(`${message}\n`));
    const { address, stop } = await startTemporal(folder, program, onTrouble);
    onStop(stop);
    return { address, namespace: "default" };
  } catch (error) {
    const reason = `Temporal cannot be had: ${(error as Error).message}`;
    if (choice === "temporal") throw new Error(reason);
    warn(`${reason}\nWorkflows run on the embedded engine instead.`);
    return undefined;
  }
}
