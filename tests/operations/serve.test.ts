import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import {
  burstyCsv,
  eventually,
  Session,
  startCommand,
  startTestServer,
  type TestServer,
} from "@aftershock/cli/testing";
import { readLiveRecord } from "@aftershock/services";
import { afterAll, beforeAll, expect, test } from "vitest";

// mkdtemp's folder is 0700, as root's home is, and the path is longer than a Unix socket's may be.
const root = mkdtempSync(join(tmpdir(), "aftershock-serve-"));
const dataDir = join(root, "a folder with spaces", "and a long name ".repeat(8).trim());
const HISTORY = `{ runs(direction: ASC, statuses: SUCCEEDED) { nodes {
  id name status options createdAt metrics { test { logLikelihood } } epochs { step loss }
  datasetVersion { id eventCount } modelVersions { number isCurrent } predict { predictions { expectedWait } }
} } }`;

let server: TestServer;
let session: Session;
let ids: { projectId: string; datasetId: string; runId: string; scheduleId: string };

async function restart(...args: string[]): Promise<void> {
  server = await startTestServer({ dataDir, args });
  session.url = server.url;
}

const servicesAlive = (): string[] =>
  ["postgres", "temporal"].filter((name) => readLiveRecord(join(dataDir, `${name}.pid`)));
const countFirings = async (): Promise<number> =>
  (await session.call<{ totalCount: number }>(`{ firings(scheduleId: "${ids.scheduleId}") { totalCount } }`))
    .totalCount;

beforeAll(async () => {
  server = await startTestServer({ dataDir, args: ["--no-worker"] });
  session = new Session(server.url, (await server.addUser("researcher@example.org")).token);
  const projectId = await session.mutate("createProject", { name: 'Quotes " and \\ and 地震\n' }, "project");
  const datasetId = await session.addDataset(projectId, burstyCsv(1, 300));
  const runId = await session.mutate("startRun", { datasetId, model: "hawkes" }, "run");
  const schedule = { datasetId, intervalSeconds: 5, retrain: { model: "poisson" } };
  ids = { projectId, datasetId, runId, scheduleId: await session.mutate("createSchedule", schedule, "schedule") };
});

afterAll(async () => {
  await server?.stop();
  rmSync(root, { recursive: true, force: true });
});

test("a server reports its health and its metrics, and offers a link to the first account", async () => {
  expect(await (await fetch(`${server.url}/healthz`)).json()).toMatchObject({
    status: "ok",
    engine: "temporal",
    backend: expect.any(String),
  });
  expect(server.setupUrl).toMatch(new RegExp(`^${server.url}/setup\\?token=.{40,}`));
  const metrics = await (await fetch(`${server.url}/metrics`)).text();
  expect(metrics).toContain('aftershock_work{queue="cpu",status="queued"} 1');
  expect(metrics).toMatch(/aftershock_http_request_duration_seconds_count\{route="graphql",status="200"\} [1-9]/);
});

test("a second start on the folder, and a busy port, each get a clear message", async () => {
  const [second, busy] = await Promise.all([
    startCommand(["serve", "--port", "0", "--data-dir", dataDir]).ended,
    startCommand(["serve", "--data-dir", join(root, "other")], { PORT: new URL(server.url).port }).ended,
  ]);
  expect(second).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(`already running on the data folder ${dataDir}, at ${server.url}`),
  });
  expect(busy).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/^Error: Port \d+ is already in use.*--port\.\n$/),
  });
});

test("doctor says what is in use", async () => {
  expect(await startCommand(["doctor", "--data-dir", dataDir, "--json"]).printed()).toMatchObject({
    server: server.url,
    backend: { ok: true },
    database: { name: "embedded", ok: true, reason: expect.stringMatching(/Postgres 18\S* answers/) },
    engine: { name: "temporal", ok: true },
  });
});

test("kill -9 leaves no process behind, and the other engine finishes the run and fires the schedule", async () => {
  await server.process.stop("SIGKILL");
  await eventually("Postgres and Temporal to stop", () => servicesAlive().length === 0);
  await restart("--engine", "embedded");
  expect(await (await fetch(`${server.url}/healthz`)).json()).toMatchObject({ engine: "embedded" });
  expect(await session.ended("run", ids.runId)).toMatchObject({ status: "SUCCEEDED" });
  await eventually("a second firing", async () => (await countFirings()) >= 2);
});

test("Ctrl-C stops everything, and back on Temporal nothing is lost or done twice", async () => {
  const onGpu = await session.mutate("startRun", { datasetId: ids.datasetId, model: "poisson", device: "GPU" }, "run");
  const inFlight = await session.mutate(
    "startRun",
    { datasetId: ids.datasetId, model: "rmtpp", options: { epochs: 3 } },
    "run",
  );
  const log = server.process.stderr;
  expect(await server.process.stop("SIGINT")).toBe(0);
  expect(servicesAlive()).toEqual([]);
  expect(log()).not.toContain(session.token);
  const entries = log()
    .split("\n")
    .flatMap((line) => (line.startsWith("{") ? JSON.parse(line) : []));
  expect(entries).toContainEqual(expect.objectContaining({ level: "info", runId: ids.runId, outcome: "succeeded" }));
  expect(entries.filter(({ level }) => level === "error")).toEqual([]);

  await restart();
  const firings = await countFirings();
  expect(await session.ended("run", inFlight, "epochs { epoch }")).toMatchObject({
    status: "SUCCEEDED",
    epochs: [{ epoch: 1 }, { epoch: 2 }, { epoch: 3 }],
  });
  expect(await session.read("run", onGpu, "status")).toEqual({ status: "QUEUED" });
  await eventually("another firing", async () => (await countFirings()) > firings);
  expect(await session.read("schedule", ids.scheduleId, "namedModel { versionCount }")).toEqual({
    namedModel: { versionCount: 1 },
  });
  expect(await session.call("{ runs { totalCount } }")).toEqual({ totalCount: 4 });
});

test("a backup of a running server, restored elsewhere, answers the same queries", async () => {
  const [file, cut, restored] = ["whole.backup", "cut.backup", "restored"].map((name) => join(root, name));
  const ask = (): Promise<unknown[]> =>
    Promise.all([session.call(HISTORY), session.read("project", ids.projectId, "name createdAt")]);
  const before = await ask();
  await startCommand(["admin", "backup", file, "--data-dir", dataDir, "--json"]).printed();
  const refused = await startCommand(["admin", "restore", file, "--data-dir", dataDir]).ended;
  expect(refused).toMatchObject({ code: 2, stderr: expect.stringMatching(/in use, and a restore overwrites nothing/) });
  await server.stop();

  writeFileSync(cut, readFileSync(file).subarray(0, -2000));
  const damaged = await startCommand(["admin", "restore", cut, "--data-dir", restored]).ended;
  expect(damaged).toMatchObject({ code: 2, stderr: expect.stringMatching(/not a whole Aftershock backup/) });
  expect(await startCommand(["admin", "restore", file, "--data-dir", restored, "--json"]).printed()).toMatchObject({
    rows: { Run: 4 },
  });
  server = await startTestServer({ dataDir: restored, args: ["--engine", "embedded", "--no-worker"] });
  session.url = server.url;
  expect(await ask()).toEqual(before);
});
