import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import {
  burstyTimes,
  eventually,
  Session,
  startCommand,
  startTestServer,
  type TestServer,
} from "@aftershock/cli/testing";
import type { ScheduleRecord } from "@aftershock/questions/forecast-record/schema";
import { afterAll, beforeAll, expect, it } from "vitest";

interface Firing {
  status: string;
  outcome: string;
  message: string;
  createdAt: string;
  silentSince: string | null;
  candidateScore: number;
  currentScore: number;
  candidateLoss: number;
  currentLoss: number;
}

const FIRING = "status outcome message createdAt silentSince candidateScore currentScore candidateLoss currentLoss";
const BY_HAND = { cron: "@yearly", paused: true };
const MINUTE = 60_000;

let dataDir: string;
let server: TestServer;
let session: Session;
let projectId: string;

const serve = (port = "0") => startTestServer({ dataDir, args: ["--engine", "embedded", "--port", port] });

beforeAll(async () => {
  dataDir = await mkdtemp(join(tmpdir(), "aftershock-live-"));
  server = await serve();
  session = new Session(server.url, (await server.addUser("live@example.org")).token);
  projectId = await session.mutate("createProject", { name: "Live" }, "project");
});
afterAll(async () => {
  await server.stop();
  await rm(dataDir, { recursive: true, force: true });
});

async function fire(id: string): Promise<Firing> {
  await session.mutate("runScheduleNow", { id }, "firing");
  return eventually("the firing to end", async () => {
    const { lastFiring } = await session.read<{ lastFiring: Firing }>("schedule", id, `lastFiring { ${FIRING} }`);
    return !/QUEUED|RUNNING/.test(lastFiring.status) && lastFiring;
  });
}

function append(datasetId: string, events: object[]): Promise<unknown> {
  const mutation = `mutation($datasetId: ID!, $events: [EventInput!]!) {
    appendEvents(datasetId: $datasetId, events: $events) { error { message } } }`;
  return session.call(mutation, { datasetId, events });
}

it("follows a log through a bad line, a killed server and Ctrl-C, and loses and doubles nothing", async () => {
  const datasetId = await session.addDataset(projectId, "time,mark\n1.5,a\n2.5,b\n");
  const env = { AFTERSHOCK_URL: server.url, AFTERSHOCK_TOKEN: session.token };
  const follower = startCommand(["datasets", "append", datasetId, "-", "--follow", "--json"], env, { writes: true });
  const version = async () =>
    (
      await session.read<{ version: { eventCount: number; downloadUrl: string } }>(
        "dataset",
        datasetId,
        "version { eventCount downloadUrl }",
      )
    ).version;
  follower.child.stdin?.write("2.5,b\n3.5,a\n3.");
  await eventually("the first lines", async () => (await version()).eventCount === 3);
  await server.process.stop("SIGKILL");
  follower.child.stdin?.write('5,a\r\nsoon,a\ntime,mark\n4.5,b\n{"time": 5.5, "mark": "a"}\n6.');
  await eventually("a warning", () => follower.stderr().includes("sent again"));
  server = await serve(new URL(server.url).port);
  expect(await follower.stop("SIGINT")).toBe(0);
  expect(await follower.printed()).toMatchObject({ addedEvents: 4, skippedEvents: 1, badLines: 1 });
  expect(follower.stderr()).toMatch(/Line 4 was left out \("soon,a"\).*unfinished, and was not sent: "6\."/s);
  const rows = (await session.download((await version()).downloadUrl)).trim().split(/\s+/);
  expect(rows).toEqual(["time,mark", "1.5,a", "2.5,b", "3.5,a", "3.5,a", "4.5,b", "5.5,a"]);
});

it("holds a contest though the current model lacks a mark, by likelihood and by backtest", async () => {
  const events = burstyTimes(2, 1500).map((time, index) => ({ time, mark: index % 3 ? "micro" : "minor" }));
  events[1450].mark = "Micro";
  const rows = events.slice(0, 500).map(({ time, mark }) => `${time},${mark}`);
  const datasetId = await session.addDataset(projectId, ["time,mark", ...rows].join("\n"));
  const scheduleOf = async (name: string, current: string, retrain: object): Promise<string> => {
    const runId = await session.mutate("startRun", { datasetId, model: current, version: 1 }, "run");
    await session.ended("run", runId);
    const namedModelId = await session.mutate("createNamedModel", { projectId, name, runId }, "namedModel");
    return session.mutate("createSchedule", { datasetId, namedModelId, ...BY_HAND, retrain }, "schedule");
  };
  await append(datasetId, events.slice(500));
  const kept = await fire(await scheduleOf("Good", "hawkes", { model: "poisson" }));
  expect(kept).toMatchObject({ outcome: "KEPT", message: expect.stringContaining('the mark "Micro"') });
  expect(kept.currentScore).toBeGreaterThan(kept.candidateScore + 0.3);

  const backtested = await fire(await scheduleOf("Poor", "poisson", { model: "hawkes", promoteBy: "BACKTEST" }));
  expect(backtested.message).toMatch(/In \d+ recent forecasts/);
  expect(backtested.outcome).toBe(backtested.candidateLoss < backtested.currentLoss ? "PROMOTED" : "KEPT");
});

it("forecasts from the firing, reports a dead feed once, and scores the forecast when events have come", async () => {
  const lastEvent = Date.now() - 60 * MINUTE;
  const times = Array.from({ length: 600 }, (_, back) => lastEvent - back * MINUTE - ((back * 7919) % 50_000));
  const csv = ["time", ...times.map((time) => new Date(time).toISOString())].join("\n");
  const datasetId = await session.addDataset(projectId, csv);
  const id = await session.mutate("createSchedule", { datasetId, ...BY_HAND, forecast: { horizon: "1h" } }, "schedule");
  const record = async () =>
    (await session.read<{ record: { result: ScheduleRecord } }>("schedule", id, "record { result }")).record.result;
  const firings = [await fire(id), await fire(id)];
  for (const firing of firings) {
    expect(firing).toMatchObject({ outcome: "REFRESHED", silentSince: new Date(lastEvent).toISOString() });
  }
  const query = `{ notifications(projectId: "${projectId}") { nodes { type } } }`;
  const { nodes } = await session.call<{ nodes: { type: string }[] }>(query);
  expect(nodes.filter(({ type }) => type === "schedule.foundSilence")).toHaveLength(1);
  expect((await record()).forecasts).toMatchObject(firings.map(({ createdAt: from }) => ({ from, state: "open" })));

  await append(
    datasetId,
    [-30, 10, 20, 50, 70].map((minutes) => ({ time: new Date(Date.now() + minutes * MINUTE).toISOString() })),
  );
  const { forecasts, scores } = await record();
  expect(forecasts.map(({ observed }) => observed)).toEqual([3, 3]);
  expect(scores.map(({ method }) => method)).toEqual(["schedule", "seasonal-naive", "recent-quantile"]);
});
