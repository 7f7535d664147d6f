import { Random } from "@aftershock/base";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { Workspace } from "../compute/workspace";
import { startTestApi, type TestApi, type TestUser } from "../testing";
import { checkMonitorTask } from "./check-task";

const MINUTE = 60_000;
const SOON = { timeout: 20_000, interval: 100 };

let api: TestApi;
let owner: TestUser;
let projectId: string;

beforeAll(async () => {
  api = await startTestApi();
  owner = await api.addUser();
  projectId = await owner.createProject("Desk", owner.teamId);
});
afterAll(() => api.close());

/** A dataset of an event a minute, at random, for four days up to `end`, and a monitor on it. */
async function watched(end: number, settings: object = {}): Promise<{ datasetId: string; id: string }> {
  const random = new Random(1);
  const rows = [];
  for (let time = end; time > end - 4 * 1440 * MINUTE; time -= MINUTE * random.exponential()) {
    rows.push(new Date(time).toISOString());
  }
  const { id: datasetId } = await owner.importDataset(projectId, ["time", ...rows].join("\n"), { name: "Tickets" });
  const { monitor } = await owner.mutate("createMonitor", { datasetId, ...settings }, "monitor { id }");
  return { datasetId, id: monitor.id };
}

async function append(datasetId: string, count: number, from: number, gap: number): Promise<void> {
  const events = Array.from({ length: count }, (_, event) => ({ time: new Date(from + event * gap).toISOString() }));
  expect((await owner.mutate("appendEvents", { datasetId, events }, "version { id }")).error).toBeNull();
}

async function check(id: string): Promise<void> {
  while ((await checkMonitorTask({ id }, new Workspace(api.store, ""))).isBehind);
}

function alarmsOf(monitorId: string) {
  return api.store.db.alarm.findMany({ where: { monitorId }, orderBy: { id: "asc" } });
}

test("two servers raise one alarm and one notification for a surge, and it can be acknowledged", async () => {
  const servers = await Promise.all([0, 1].map(() => startTestApi({ store: api.store, checksMonitors: true })));
  const { datasetId, id } = await watched(Date.now() - MINUTE);
  const state = async () => (await api.store.db.monitor.findUniqueOrThrow({ where: { id } })).state;
  await expect.poll(state, SOON).toBe("WATCHING");
  await append(datasetId, 150, Date.now() - 3000, 10);
  await expect.poll(state, SOON).toBe("ALARMED");
  await append(datasetId, 150, Date.now() - 1000, 3);
  await Promise.all(servers.map((server) => server.close()));
  await Promise.all([check(id), check(id)]);

  const alarms = await alarmsOf(id);
  expect(alarms).toMatchObject([{ kind: "surge", until: null, acknowledgedAt: null }]);
  expect(await api.store.db.notification.count({ where: { subjectId: alarms[0].id, topic: "ALARM" } })).toBe(1);
  const selection = "alarm { acknowledgedBy { id } monitor { openAlarmCount state } }";
  expect((await owner.mutate("acknowledgeAlarm", { id: alarms[0].id }, selection)).alarm).toEqual({
    acknowledgedBy: { id: owner.id },
    monitor: { openAlarmCount: 0, state: "ALARMED" },
  });
});

test("a silence is one alarm once the delay has passed, and ends when late events fill it", async () => {
  const end = Date.now() - 600 * MINUTE;
  const { datasetId, id } = await watched(end, { delaySeconds: 36_000 });
  await check(id);
  expect(await alarmsOf(id)).toEqual([]);
  await owner.mutate("updateMonitor", { id, delaySeconds: 0 }, "monitor { id }");
  await check(id);
  const [alarm] = await alarmsOf(id);
  expect(alarm).toMatchObject({ kind: "drop", observed: 0, until: null });
  expect(Math.abs(Date.parse(alarm.since as string) - end)).toBeLessThan(MINUTE);

  await append(datasetId, 599, end + MINUTE, MINUTE);
  await check(id);
  expect(await alarmsOf(id)).toMatchObject([{ id: alarm.id, until: expect.any(String) }]);
});

test("a check that fails as it stores an alarm loses nothing, and the next stores it once", async () => {
  const { datasetId, id } = await watched(Date.now() - MINUTE);
  await check(id);
  await append(datasetId, 150, Date.now() - 3000, 10);
  await api.store.pool.query(`ALTER TABLE "Notification" ADD CONSTRAINT refused CHECK (false) NOT VALID`);
  await expect(check(id)).rejects.toThrow();
  await api.store.pool.query(`ALTER TABLE "Notification" DROP CONSTRAINT refused`);
  expect(await alarmsOf(id)).toEqual([]);
  await check(id);
  expect(await alarmsOf(id)).toHaveLength(1);
});

test("a record of the past is not a dead feed, and a later check reads only the new events", async () => {
  const end = Date.parse("2020-06-03T12:00:00Z");
  const { datasetId, id } = await watched(end);
  await check(id);
  expect(await alarmsOf(id)).toEqual([]);
  await append(datasetId, 150, end + MINUTE, 10);
  const queries = vi.spyOn(api.store.pool, "query");
  await check(id);
  const chunkReads = queries.mock.calls.filter(([text]) => String(text).includes("EventChunk"));
  queries.mockRestore();
  expect(chunkReads).toHaveLength(1);
  expect(await alarmsOf(id)).toMatchObject([{ kind: "surge" }]);
});

test("a monitor whose dataset is in the trash says so once", async () => {
  const { datasetId, id } = await watched(Date.now());
  await api.store.db.dataset.update({ where: { id: datasetId }, data: { trashedAt: new Date() } });
  await check(id);
  await check(id);
  expect(await api.store.db.monitor.findUnique({ where: { id } })).toMatchObject({ state: "FAILED" });
  expect(await api.store.db.notification.count({ where: { subjectId: id, topic: "FAILURE" } })).toBe(1);
});

test.each([{ falseAlarmsPerYear: 0 }, { delaySeconds: -1 }, { name: " " }, { from: "soon" }])(
  "%o is refused",
  async (bad) => {
    const { id: datasetId } = await api.store.db.dataset.findFirstOrThrow({ where: { trashedAt: null } });
    const { error } = await owner.mutate("createMonitor", { datasetId, ...bad }, "monitor { id }");
    expect(error.code).toBe("BAD_INPUT");
  },
);
