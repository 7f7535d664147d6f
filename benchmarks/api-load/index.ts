import { openAsBlob } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { productPath } from "@aftershock/base/installation";
import { startTestServer } from "@aftershock/cli/testing";
import { Client } from "@aftershock/client";
import type { Store } from "@aftershock/store";
import { createTestDatabase } from "@aftershock/store/testing";
import { type BenchmarkContext, type BenchmarkResult, markdownTable } from "../benchmark";
import { dashboardQueries } from "./dashboard";
import { addEditors, writeHistory } from "./history";
import { applyLoad, type Load, type Target } from "./load";

interface Settings {
  runs: number;
  clients: number;
  seconds: number;
  pauseMs: number;
}

type Scenario = Load & { training: boolean; pauseMs: number };

interface Figures {
  scenarios: Scenario[];
  /** One client asking for the next event of one sequence, once the model is loaded. */
  prediction: Load;
}

const PREDICT = `query($id: ID!) { run(id: $id) { predict(first: 1) {
  predictions { marks { mark probability expectedWait quantiles { level wait } } } } } }`;

/** Flags: `--runs`, `--clients`, `--seconds` (of each scenario) and `--pause` (its mean, in milliseconds). */
export async function run({ flags, log }: BenchmarkContext): Promise<BenchmarkResult> {
  const settings: Settings = {
    runs: Number(flags.runs ?? 100_000),
    clients: Number(flags.clients ?? 50),
    seconds: Number(flags.seconds ?? 20),
    pauseMs: Number(flags.pause ?? 500),
  };
  const store = await createTestDatabase();
  try {
    const server = await startTestServer({ env: { DATABASE_URL: store.url } });
    try {
      const client = new Client({ url: server.url, token: (await server.addUser("owner@example.org")).token });
      return report(settings, await measure(store, client, settings, log));
    } finally {
      await server.stop();
    }
  } finally {
    await store.close();
  }
}

async function measure(
  store: Store,
  client: Client,
  settings: Settings,
  log: (line: string) => void,
): Promise<Figures> {
  const { runs, clients, seconds, pauseMs } = settings;
  const file = { name: "strikes.csv", content: await openAsBlob(productPath("examples/data/bird-strikes.csv")) };
  const dataset = await client.uploadDataset((await client.createProject("Training")).id, file);
  const pattern = await client.startRun(dataset.id, { model: "hhp", options: { epochs: 10 } });
  await client.waitForRun(pattern.id);
  log(`Writing ${runs} runs`);
  const places = await writeHistory(store, pattern.id, runs);
  const tokens = await addEditors(store, places[0].teamId, clients);
  const target: Target = { url: client.url, tokens, places, queries: dashboardQueries() };
  log("Warming up");
  await applyLoad(target, seconds / 2, 0);

  const body = (): string => JSON.stringify({ query: PREDICT, variables: { id: pattern.id } });
  await client.predict(pattern.id, { first: 1 });
  const prediction = await applyLoad({ ...target, tokens: [tokens[0]], queries: [{ title: "Predict", body }] }, 3, 0);
  if (prediction.errors > 0) throw new Error("A prediction failed.");

  const scenarios: Scenario[] = [];
  const measureBoth = async (training: boolean): Promise<void> => {
    for (const pause of [pauseMs, 0]) {
      log(`Measuring ${training ? "during" : "without"} training, with pauses of ${pause} ms`);
      scenarios.push({ training, pauseMs: pause, ...(await applyLoad(target, pause ? seconds : seconds / 2, pause)) });
    }
  };
  await measureBoth(false);
  const { id } = await client.startRun(dataset.id, { model: "hhp", options: { epochs: 5000, patience: 1000 } });
  const before = await firstEpoch(client, id);
  await measureBoth(true);
  const { status, epoch } = await client.getRun(id);
  if (status !== "RUNNING" || epoch <= before) throw new Error(`The run did not train throughout: it is ${status}.`);
  await client.cancelRun(id);
  return { scenarios, prediction };
}

async function firstEpoch(client: Client, id: string): Promise<number> {
  const updates = client.subscribe<{ runUpdated: { epoch: number } }>(
    `subscription { runUpdated(id: "${id}") { epoch } }`,
  );
  for await (const { runUpdated } of updates) if (runUpdated.epoch > 0) return runUpdated.epoch;
  throw new Error("The run ended before its first epoch.");
}

function report(settings: Settings, { scenarios, prediction }: Figures): BenchmarkResult {
  const machine = `${availableParallelism()} cores of ${cpus()[0].model.trim()}, Node ${process.versions.node}`;
  const rows = scenarios.map(({ training, pauseMs, perSecond, p50, p95, p99, errors, p95ByQuery }) => {
    const [slowest, itsP95] = Object.entries(p95ByQuery).sort(([, a], [, b]) => b - a)[0];
    return [
      pauseMs > 0 ? `${pauseMs} ms` : "none",
      training ? "yes" : "no",
      ...[perSecond, p50, p95, p99].map(Math.round),
      `${slowest}: ${Math.round(itsP95)}`,
      errors,
    ];
  });
  const header = [
    "Mean pause",
    "Training",
    "Requests/s",
    "p50 (ms)",
    "p95 (ms)",
    "p99 (ms)",
    "Highest p95 (ms)",
    "Errors",
  ];
  const [median, high] = [prediction.p50, prediction.p95].map(Math.round);
  const caption = [
    `${settings.runs.toLocaleString("en-US")} runs, ${settings.clients} clients, on ${machine}.`,
    `For one client, predicting one sequence's next event with a loaded HHP model takes ${median} ms (p95 ${high} ms).`,
  ].join("\n");
  return {
    json: { ...settings, machine, scenarios, prediction },
    markdown: `${markdownTable(header, rows)}\n\n${caption}`,
  };
}
