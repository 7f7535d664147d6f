import { afterAll, beforeAll, expect, it, vi } from "vitest";
import { TASKS } from "../compute/tasks";
import { type Selected, sampleCsv, startTestApi, type TestApi, TestCaller, type TestUser, trainRun } from "../testing";

const HOUR = 3_600_000;
const PANELS = "panels { id kind title views choices refreshing stale { reason message } }";

let api: TestApi;
let owner: TestUser;
let projectId: string;
let datasetId: string;
/** About six events an hour for twenty days, up to now. */
const times = Array.from({ length: 2880 }, (_, i) => Math.round(Date.now() - (i + 0.5 + 0.4 * Math.sin(i * i)) * 6e5));

beforeAll(async () => {
  api = await startTestApi();
  owner = await api.addUser();
  projectId = await owner.createProject();
  const rows = times.map((time, i) => `${new Date(time).toISOString()},${i % 3 ? "a" : "b"},${i % 50},${i % 37}`);
  datasetId = (await owner.importDataset(projectId, ["time,mark,longitude,latitude", ...rows].join("\n"))).id;
});
afterAll(() => api.close());

async function create(...panels: { kind: string; [argument: string]: unknown }[]): Promise<string> {
  const { id } = (await owner.mutate("createDashboard", { projectId }, "dashboard { id }")).dashboard;
  for (const panel of panels) expect((await add(id, panel)).error).toBeNull();
  return id;
}

function add(dashboardId: string, { kind, ...panel }: { kind: string }, caller = owner): Promise<Selected> {
  return caller.mutate("addPanel", { dashboardId, datasetId, kind: Symbol(kind), ...panel });
}

/** Its panels, once none is being refreshed. */
async function settled(id: string, caller: TestCaller = owner): Promise<Selected[]> {
  for await (const { data } of caller.subscribe(`subscription { dashboardUpdated(id: "${id}") { ${PANELS} } }`)) {
    const { panels } = data.dashboardUpdated;
    if (panels.every(({ refreshing }: Selected) => !refreshing)) return panels;
  }
  throw new Error("The subscription ended.");
}

it("keeps ten screens of two servers current under a feed with a few refreshes and no job", async () => {
  const id = await create({ kind: "SUMMARY" });
  await settled(id);
  const other = await startTestApi({ store: api.store });
  const refreshes = vi.spyOn(TASKS.eventPanel, "run");
  const total = times.length + 40;
  const screens = Array.from({ length: 10 }, async (_, index) => {
    const screen = TestCaller.withToken(index % 2 ? api.url : other.url, owner.token);
    for await (const { data } of screen.subscribe(`subscription { dashboardUpdated(id: "${id}") { ${PANELS} } }`)) {
      if (data.dashboardUpdated.panels[0].views[0].facts[0].value.value === total) return;
    }
  });
  const began = Date.now();
  while (times.length < total) {
    times.push(Date.now());
    const events = [{ time: new Date(times[times.length - 1]), mark: "a", x: times.length % 90, y: 1 }];
    expect((await owner.mutate("appendEvents", { datasetId, events })).error).toBeNull();
  }
  await Promise.all(screens);
  expect(refreshes.mock.calls.length).toBeGreaterThan(0);
  expect(refreshes.mock.calls.length).toBeLessThanOrEqual(1 + (Date.now() - began) / 500);
  expect(await api.store.db.job.count()).toBe(0);
  refreshes.mockRestore();
  await other.close();
});

it("fills a dashboard for a dataset, which teammates see, with the true counts and the forecast of the question", async () => {
  const { dashboard } = await owner.mutate("createDashboard", { projectId, datasetId }, "dashboard { id }");
  const panels = await settled(dashboard.id, await api.addUser({ teamId: owner.teamId }));
  expect(panels.map(({ kind }) => kind)).toEqual(["SUMMARY", "OBSERVED", "ALARMS", "QUESTION", "MAP", "MARKS"]);
  expect(panels.flatMap(({ stale }) => stale ?? [])).toEqual([]);
  const { data: periods } = panels[1].views.find(({ kind }: Selected) => kind === "figure");
  const begun = periods.filter(({ observed }: Selected) => observed !== undefined);
  const counted = ({ from, to }: Selected) => times.filter((time) => time >= Date.parse(from) && time < Date.parse(to));
  expect(begun.map(({ observed }: Selected) => observed)).toEqual(begun.map((one: Selected) => counted(one).length));
  const forecast = periods.filter(({ mean }: Selected) => mean !== undefined);
  const input = { at: new Date(Date.parse(forecast[0].from) - 1000), horizon: `${forecast.length}h`, by: "hour" };
  const query = `query($input: JSON) { dataset(id: "${datasetId}") { version { answer(question: "forecast", input: $input) { result } } } }`;
  const [asked] = (await owner.get(query, { input })).version.answer.result.forecasts;
  expect(Date.now() - Date.parse(forecast[0].from)).toBeGreaterThan(23 * HOUR);
  for (const [index, { mean }] of forecast.entries()) expect(mean).toBeCloseTo(asked.periods[index].count.mean, 0);
  await owner.mutate("deleteDashboard", { id: dashboard.id });
});

it("shows questions with a model, follows a promotion, and ranks the runs", async () => {
  const numbers = (await owner.importDataset(projectId, sampleCsv(300))).id;
  const runs: string[] = [];
  for (const model of ["poisson", "hawkes"]) {
    runs.push((await owner.mutate("startRun", { datasetId: numbers, model, name: model }, "run { id }")).run.id);
    await trainRun(api.store, runs[runs.length - 1]);
  }
  const made = await owner.mutate("createNamedModel", { projectId, name: "m", runId: runs[0] }, "namedModel { id }");
  const namedModelId = made.namedModel.id;
  const timing = { name: "s", intervalSeconds: 3600, forecast: { horizon: 5 } };
  expect((await owner.mutate("createSchedule", { datasetId: numbers, namedModelId, ...timing })).error).toBeNull();
  const [record] = await settled(await create({ kind: "RECORD", namedModelId, datasetId: undefined }));
  expect(record.views[0].text).toMatch(/^No forecast has been kept yet/);
  const id = await create(
    { kind: "QUESTION", question: "fit", namedModelId, datasetId: undefined },
    { kind: "QUESTION", question: "compare", runId: runs[0], otherRunId: runs[1], datasetId: numbers },
    { kind: "LEADERBOARD", datasetId: numbers },
    { kind: "OBSERVED", datasetId: numbers, runId: runs[0] },
  );
  const panels = await settled(id);
  expect(panels.flatMap(({ stale }) => stale ?? [])).toEqual([]);
  expect(panels[0].views[0].text).toMatch(/^Fitted poisson/);
  expect(panels[2].views[1].rows.map(({ name }: Selected) => name).sort()).toEqual(["hawkes", "poisson"]);
  // One event comes in each unit of time, and the periods are five long.
  expect(panels[3].views[1].data.at(-1).mean).toBeCloseTo(5, 0);
  await owner.mutate("addModelVersion", { namedModelId, runId: runs[1], promote: true });
  await owner.mutate("updatePanel", { id: panels[0].id, position: 3 });
  const moved = await settled(id);
  expect(moved.map(({ title }) => title)).toEqual(["Compare", "Leaderboard", "Fit", "Observed against forecast"]);
  expect(moved[2].views[0].text).toMatch(/^Fitted hawkes/);
});

it("says why a refresh failed, and shows nothing of a dataset that is no longer shared", async () => {
  const stranger = await api.addUser();
  const shared = (await stranger.importDataset(await stranger.createProject(), sampleCsv())).id;
  await stranger.mutate("shareDataset", { id: shared, teamId: owner.teamId });
  const id = await create(
    { kind: "MARKS", datasetId: shared },
    { kind: "QUESTION", question: "forecast", datasetId: shared, input: { horizon: 1, sequences: ["none"] } },
  );
  const [marks, failed] = await settled(id);
  expect(marks.views.at(-1).rows).toHaveLength(2);
  expect(failed.stale).toEqual({ reason: "REFRESH_FAILED", message: expect.stringContaining('"none"') });
  await owner.mutate("updatePanel", { id: failed.id, input: { horizon: 1 }, show: ["forecast"] });
  expect((await settled(id))[1]).toMatchObject({ stale: null, choices: expect.arrayContaining([expect.anything()]) });
  await stranger.mutate("unshareDataset", { id: shared, teamId: owner.teamId });
  expect((await settled(id))[0]).toMatchObject({ views: null, stale: { reason: "UNAVAILABLE" } });
});

it.each([
  [{ kind: "QUESTION" }, "which question"],
  [{ kind: "QUESTION", question: "forcast" }, '"forecast"'],
  [{ kind: "QUESTION", question: "forecast", input: { horizon: "soon" } }, "soon"],
  [{ kind: "QUESTION", question: "predict" }, "needs one run"],
  [{ kind: "QUESTION", question: "analysis" }, "fits no model"],
  [{ kind: "RECORD" }, "needs a schedule"],
  [{ kind: "MAP", question: "forecast" }, "takes no question"],
  [{ kind: "OBSERVED", input: { by: "year" } }, "by"],
  [{ kind: "SUMMARY", position: 9 }, "position"],
])("refuses the panel %j", async (panel, words) => {
  expect((await add(await create(), panel)).error.message).toContain(words);
});
