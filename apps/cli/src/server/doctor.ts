import { availableParallelism, totalmem } from "node:os";
import { resolve } from "node:path";
import { PRODUCT_VERSION } from "@aftershock/base/installation";
import { findTemporal, folderHolder, runningTemporalAddress } from "@aftershock/services";
import { liveWorkers, openStore } from "@aftershock/store";
import { describeBackend } from "@aftershock/tensor";
import { checkTemporal, temporalFromEnvironment } from "@aftershock/worker";
import { formatTable, printResult } from "../output";
import { describeDatabase, hasDatabase, serverDatabaseUrl } from "./database";
import type { DataDirFlags, EngineChoice } from "./flags";

interface Finding {
  name: string;
  reason: string;
  ok: boolean;
}

/** It starts, fetches and changes nothing. The exit code is 1 if something that has been asked for cannot be used. */
export async function doctor(flags: DataDirFlags & { engine: EngineChoice }): Promise<void> {
  const folder = resolve(flags.dataDir);
  const server = folderHolder(folder)?.url ?? null;
  const findings = {
    backend: await examine("none", async () => describeBackend()),
    database: await examine("postgres", () => examineDatabase(folder)),
    engine: await examine("temporal", () => examineEngine(flags.engine, folder, server)),
  };
  const machine = {
    node: process.versions.node,
    platform: `${process.platform}-${process.arch}`,
    cores: availableParallelism(),
    memoryGigabytes: Math.round(totalmem() / 2 ** 30),
  };
  const row = (title: string, { name, reason, ok }: Finding): string[] => [
    title,
    name,
    ok ? reason : `PROBLEM: ${reason}`,
  ];
  printResult(flags, { version: PRODUCT_VERSION, ...machine, dataDir: folder, server, ...findings }, () =>
    formatTable(
      [],
      [
        [
          "Aftershock",
          PRODUCT_VERSION,
          `Node ${machine.node} on ${machine.platform}, ${machine.cores} cores, ${machine.memoryGigabytes} GB.`,
        ],
        row("Back end", findings.backend),
        row("Database", findings.database),
        row("Engine", findings.engine),
        ["Server", server ? "running" : "stopped", server ?? `None runs on ${folder}.`],
      ],
    ),
  );
  if (Object.values(findings).some(({ ok }) => !ok)) process.exitCode = 1;
}

function examine(name: string, look: () => Promise<Omit<Finding, "ok">>): Promise<Finding> {
  return look().then(
    (found) => ({ ...found, ok: true }),
    (error: Error) => ({ name, reason: error.message, ok: false }),
  );
}

async function examineDatabase(folder: string): Promise<Omit<Finding, "ok">> {
  const own = process.env.DATABASE_URL;
  const url = own || (await serverDatabaseUrl(folder));
  const [name, why] = own
    ? ["postgres", `DATABASE_URL names ${describeDatabase(own)}.`]
    : ["embedded", `DATABASE_URL is not set, so Postgres runs from ${folder}.`];
  if (!url) return { name, reason: `${why} ${hasDatabase(folder) ? "It is stopped." : "The first start creates it."}` };
  const store = openStore(url, { connections: 1 });
  try {
    const { rows } = await store.pool.query("SHOW server_version");
    const workers = await liveWorkers(store.db).then(
      ({ length }) => `Connected workers: ${length}.`,
      () => "The first start creates its tables.",
    );
    return { name, reason: `${why} Postgres ${rows[0].server_version} answers. ${workers}` };
  } catch (error) {
    throw new Error(`${why} It does not answer: ${(error as Error).message}`);
  } finally {
    await store.close();
  }
}

async function examineEngine(
  choice: EngineChoice,
  folder: string,
  server: string | null,
): Promise<Omit<Finding, "ok">> {
  if (choice === "embedded") return { name: "embedded", reason: "It was asked for by --engine or AFTERSHOCK_ENGINE." };
  const named = temporalFromEnvironment(process.env);
  if (named) {
    await checkTemporal(named);
    return {
      name: "temporal",
      reason: `TEMPORAL_ADDRESS names ${named.address}, whose namespace ${named.namespace} answers.`,
    };
  }
  const address = await runningTemporalAddress(folder);
  if (address) return { name: "temporal", reason: `The server runs Temporal's development server at ${address}.` };
  if (server)
    return { name: "embedded", reason: "The server was told to use it, or could get no Temporal when it started." };
  const program = findTemporal();
  const reason = program
    ? `TEMPORAL_ADDRESS is not set, so the server starts ${program}.`
    : "No temporal program is on PATH or in the cache. The server will fetch one, or else use the embedded engine.";
  return { name: "temporal", reason };
}
