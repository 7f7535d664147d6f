import { mkdirSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { dirname, join } from "node:path";
import { PRODUCT_VERSION, productPath } from "@aftershock/base/installation";
import { burstyTimes, eventually, type Session } from "@aftershock/cli/testing";
import { runningTemporalAddress } from "@aftershock/services";
import { UNFINISHED, writeBackup } from "@aftershock/store";
import { Client, Connection } from "@temporalio/client";
import { historyToJSON } from "@temporalio/common/lib/proto-utils.js";
import { install } from "./testing/installation";
import { RELEASES, type Recording, readChecksums } from "./testing/recording";

// Records this release's database and workflow histories, which every later release must open and replay.

const QUERIES = [
  "{ datasets { nodes { id name versionCount version { number eventCount start end marks { name count } } } } }",
  "{ runs { nodes { id name model options status metrics { test { logLikelihood } } epochs { epoch loss } } } }",
  "{ sweeps { nodes { id status strategy dimensions { name values } best { id } trials { id } } } }",
  "{ schedules { nodes { id intervalSeconds paused forecast retrain { model } namedModel { current { number } } } } }",
  "{ jobs { nodes { id kind status forecast { forecasts { count { mean } } } files { name size } } } }",
  "{ namedModels { nodes { name versionCount current { run { predict { predictions { expectedWait } } } } } } }",
];

const { server, session, store, projectId, addWorker, close } = await install("temporal", csvOf(burstyTimes(1, 120)));
try {
  await addWorker();
  await useEveryWorkflow(session);
  await eventually("the last firing to end", async () => !(await store.db.firing.count({ where: UNFINISHED })));

  const folder = join(RELEASES, PRODUCT_VERSION);
  const answers = await Promise.all(QUERIES.map(async (query) => ({ query, answer: await session.call(query) })));
  const recording: Recording = { checksums: await readChecksums(store), answers };
  save(join(folder, "recording.json"), recording);
  await writeBackup(store.url, join(folder, "database.backup"));
  await saveHistories();
} finally {
  await close();
}

function csvOf(times: number[]): string {
  return ["time,mark", ...times.map((time, index) => `${time.toFixed(4)},${index % 5 ? "small" : "large"}`)].join("\n");
}

async function useEveryWorkflow(api: Session): Promise<void> {
  const { id: datasetId } = await store.db.dataset.findFirstOrThrow();
  const dimensions = [{ name: "width", values: [2, 4] }];
  const sweepId = await api.mutate(
    "startSweep",
    { datasetId, model: "rmtpp", options: { epochs: 2 }, dimensions },
    "sweep",
  );
  const { best } = await api.ended<{ best: { id: string } }>("sweep", sweepId, "best { id }");
  const namedModelId = await api.mutate(
    "createNamedModel",
    { projectId, name: "Bursts", runId: best.id },
    "namedModel",
  );

  const events = burstyTimes(2, 80, burstyTimes(1, 120)[119]).map((time) => ({ time, mark: "small" }));
  await api.mutate("appendEvents", { datasetId, events }, "version");
  const tasks = {
    retrain: { model: "hawkes" },
    forecast: { horizon: 2, paths: 1 },
    changePoints: { method: "poisson" },
  };
  const id = await api.mutate("createSchedule", { datasetId, namedModelId, intervalSeconds: 5, ...tasks }, "schedule");
  await eventually("a firing", () => store.db.firing.count());
  await api.mutate("updateSchedule", { id, paused: true }, "schedule");
}

/** The longest history of each workflow type, without this machine's name. */
async function saveHistories(): Promise<void> {
  const connection = await Connection.connect({ address: await runningTemporalAddress(server.dataDir) });
  const { workflow } = new Client({ connection });
  await eventually(
    "every workflow to end",
    async () => (await workflow.count('ExecutionStatus = "Running"')).count === 0,
  );
  const longest = new Map<string, string>();
  for await (const { type, workflowId, runId } of workflow.list()) {
    const json = historyToJSON(await workflow.getHandle(workflowId, runId).fetchHistory());
    if (json.length > (longest.get(type)?.length ?? 0)) longest.set(type, json);
  }
  await connection.close();
  for (const [type, json] of longest) {
    const file = productPath("apps/worker/src/temporal/fixtures", `${PRODUCT_VERSION}-${type}.json`);
    save(file, JSON.parse(json.replaceAll(`@${hostname()}`, "@worker")));
  }
}

function save(file: string, value: unknown): void {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, `${JSON.stringify(value)}\n`);
}
