import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { type Selected, sampleCsv, startTestApi, type TestApi, TestCaller, type TestUser, trainRun } from "../testing";

const [VIEWER, EDITOR, OWNER] = ["VIEWER", "EDITOR", "OWNER"].map(Symbol);
let api: TestApi;

beforeAll(async () => {
  api = await startTestApi();
});
afterAll(() => api.close());

async function invite(owner: TestUser, fields: object = {}): Promise<string> {
  const { url } = await owner.mutate("createInvitation", { teamId: owner.teamId, role: EDITOR, ...fields }, "url");
  return new URL(url).searchParams.get("token") ?? "";
}

async function membershipOf({ id: userId }: TestUser, teamId: string): Promise<string> {
  return (await api.store.db.membership.findFirstOrThrow({ where: { teamId, userId } })).id;
}

async function trained(user: TestUser, datasetId: string, fields: object = {}): Promise<string> {
  const { run } = await user.mutate("startRun", { datasetId, model: "poisson", ...fields }, "run { id }");
  await trainRun(api.store, run.id);
  return run.id;
}

describe("an invitation", () => {
  it("admits one of two people who use it at once", async () => {
    const [owner, ...others] = [await api.addUser(), await api.addUser(), await api.addUser()];
    const token = await invite(owner);
    const answers = await Promise.all(
      others.map((one) => one.mutate("acceptInvitation", { token }, "team { viewerRole }")),
    );
    expect(answers.map(({ team, error }) => team?.viewerRole ?? error.field).sort()).toEqual(["EDITOR", "token"]);
  });

  it("is refused once expired, and to another address than its own, who leaves no account behind", async () => {
    const owner = await api.addUser();
    const fields = { token: await invite(owner, { email: "named@example.org" }), password: "a long enough password" };
    expect(
      (await new TestCaller(api.url).mutate("signUp", { ...fields, email: "other@example.org" })).error.field,
    ).toBe("email");
    expect(await api.store.db.user.count({ where: { email: "other@example.org" } })).toBe(0);
    await api.store.db.oneTimeLink.updateMany({ where: { teamId: owner.teamId }, data: { expiresAt: new Date() } });
    expect(
      (await new TestCaller(api.url).mutate("signUp", { ...fields, email: "named@example.org" })).error.field,
    ).toBe("token");
  });
});

it("keeps an owner in every team, even when two step down at once", async () => {
  const first = await api.addUser();
  const { teamId } = first;
  const membershipId = await membershipOf(first, teamId);
  expect((await first.mutate("leaveTeam", { id: teamId })).error.code).toBe("CONFLICT");
  expect((await first.mutate("removeMember", { membershipId })).error.code).toBe("CONFLICT");
  expect((await first.mutate("changeRole", { membershipId, role: VIEWER })).error.code).toBe("CONFLICT");
  const second = await api.addUser({ teamId });
  await first.mutate("changeRole", { membershipId: await membershipOf(second, teamId), role: OWNER });
  const answers = await Promise.all([first, second].map((one) => one.mutate("leaveTeam", { id: teamId })));
  expect(answers.filter(({ error }) => error)).toHaveLength(1);
});

it("lets another team train on a shared dataset, and keep its runs but not the events when it is taken back", async () => {
  const owner = await api.addUser();
  const guest = await api.addUser();
  const { id } = await owner.importDataset(await owner.createProject(), sampleCsv());
  await owner.mutate("shareDataset", { id, teamId: guest.teamId });
  const runId = await trained(guest, id, { projectId: await guest.createProject() });
  expect((await owner.get(`{ leaderboard(datasetId: "${id}") { entries { totalCount } } }`)).entries.totalCount).toBe(
    0,
  );
  const nightly = { datasetId: id, projectId: await guest.createProject("Own"), name: "Nightly", cron: "@daily" };
  const { schedule } = await guest.mutate(
    "createSchedule",
    { ...nightly, forecast: { horizon: 1 } },
    "schedule { id }",
  );
  const unshare = (ifUnused: boolean) =>
    owner.mutate("unshareDataset", { id, teamId: guest.teamId, ifUnused }, "dependents { kind id title }");
  expect((await unshare(true)).error).toMatchObject({
    code: "CONFLICT",
    message: expect.stringContaining("a schedule of"),
  });
  expect((await unshare(false)).dependents).toEqual([
    { kind: "schedule", id: null, title: expect.not.stringContaining("Nightly") },
  ]);
  expect(await guest.get(`{ schedule(id: "${schedule.id}") { paused obstacle record { total } } }`)).toEqual({
    paused: true,
    obstacle: "Its dataset is no longer shared with this team.",
    record: null,
  });
  const told = await api.store.db.notification.findMany({ where: { projectId: nightly.projectId } });
  expect(told.map(({ body }) => body)).toEqual([expect.stringContaining('schedule "Nightly"')]);
  const ofRun = (fields: string): Promise<Selected> => guest.get(`{ run(id: "${runId}") { ${fields} } }`);
  expect(await ofRun("status dataset { id } datasetVersion { id }")).toEqual({
    status: "SUCCEEDED",
    dataset: null,
    datasetVersion: null,
  });
  for (const fields of ["predict { marks }", "intensity { eventCount }"])
    await expect(ofRun(fields)).rejects.toThrow("NOT_FOUND");
  expect((await guest.mutate("repeatRun", { id: runId })).error.code).toBe("NOT_FOUND");
  expect((await guest.mutate("startForecast", { runId, horizon: 1 })).error.code).toBe("NOT_FOUND");
  expect((await ofRun(`predict(history: [{time: 1, mark: "a"}]) { marks }`)).predict.marks).toEqual(["a", "b"]);
});

it("names what depends on a run or a dataset, and keeps a named model answering from the trash", async () => {
  const owner = await api.addUser();
  const projectId = await owner.createProject();
  const { id: datasetId } = await owner.importDataset(projectId, sampleCsv());
  const runId = await trained(owner, datasetId);
  const { namedModel } = await owner.mutate(
    "createNamedModel",
    { projectId, name: "Line", runId },
    "namedModel { id }",
  );
  const remove = async (mutation: string, id: string): Promise<unknown> => {
    const { dependents, error } = await owner.mutate(mutation, { id }, "dependents { kind }");
    return error?.message ?? dependents.map(({ kind }: Selected) => kind);
  };
  await owner.mutate("startRunAnalysis", { runId });
  expect(await remove("trashRun", runId)).toEqual(["namedModel", "report"]);
  expect((await owner.mutate("startForecast", { runId, horizon: 1 })).error).toBeNull();
  expect(await remove("purgeRun", runId)).toContain('the named model "Line"');

  const retraining = { cron: "@daily", namedModelId: namedModel.id, retrain: {} };
  const other = await owner.importDataset(projectId, sampleCsv());
  const refused = await owner.mutate("createSchedule", { ...retraining, datasetId: other.id });
  expect(refused.error).toMatchObject({ code: "BAD_INPUT", field: "namedModelId" });
  const { schedule } = await owner.mutate("createSchedule", { ...retraining, datasetId }, "schedule { id }");
  expect(await remove("trashDataset", datasetId)).toEqual(["schedule", "namedModel"]);
  expect(await owner.get(`{ schedule(id: "${schedule.id}") { nextFirings obstacle } }`)).toEqual({
    nextFirings: [],
    obstacle: "Its dataset is in the trash.",
  });
  await remove("deleteSchedule", schedule.id);
  await remove("deleteNamedModel", namedModel.id);
  expect(await remove("purgeRun", runId)).toEqual(["report", "job"]);
});

it("hides a dataset in the trash without breaking its runs, and logs who did what", async () => {
  const owner = await api.addUser();
  const editor = await api.addUser({ teamId: owner.teamId, role: "EDITOR" });
  const projectId = await owner.createProject();
  const { id } = await owner.importDataset(projectId, sampleCsv());
  const { run } = await owner.mutate("startRun", { datasetId: id, model: "poisson" }, "run { id }");
  await editor.mutate("trashDataset", { id });
  await trainRun(api.store, run.id);
  expect((await owner.get("{ datasets { totalCount } }")).totalCount).toBe(0);
  expect((await owner.get(`{ run(id: "${run.id}") { predict { marks } } }`)).predict.marks).toEqual(["a", "b"]);
  expect((await owner.mutate("startRun", { datasetId: id })).error.code).toBe("NOT_FOUND");
  expect((await owner.mutate("purgeDataset", { id })).error.code).toBe("CONFLICT");
  await editor.mutate("restoreDataset", { id });
  expect((await owner.get("{ datasets { totalCount } }")).totalCount).toBe(1);
  const { nodes } = await owner.get(
    `{ activity(projectId: "${projectId}", direction: ASC) { nodes { action actor { id } } } }`,
  );
  expect(nodes.map(({ action, actor }: Selected) => [action, actor.id])).toEqual([
    ...["project.created", "dataset.created", "run.started"].map((action) => [action, owner.id]),
    ...["dataset.trashed", "dataset.restored"].map((action) => [action, editor.id]),
  ]);
});

describe("an idempotency key", () => {
  it("starts one run for many requests at once, and is refused for a different request", async () => {
    const user = await api.addUser();
    const { id: datasetId } = await user.importDataset(await user.createProject(), sampleCsv());
    const start = (fields: object): Promise<Selected> =>
      user.mutate("startRun", { datasetId, model: "poisson", idempotencyKey: "key", ...fields }, "run { id }");
    const answers = await Promise.all(Array.from({ length: 6 }, () => start({})));
    expect(new Set(answers.map(({ run }) => run.id)).size).toBe(1);
    expect(await api.store.db.run.count({ where: { datasetId } })).toBe(1);
    expect((await start({ seed: 1 })).error).toMatchObject({ code: "CONFLICT", field: "idempotencyKey" });
  });
});

it("leaves nothing of a failed import, and keeps true ties when appending", async () => {
  const user = await api.addUser();
  const projectId = await user.createProject();
  await expect(user.importDataset(projectId, "time\n1\n2\nsoon\n4")).rejects.toThrow(/line 4/);
  expect(await api.store.db.dataset.count({ where: { projectId } })).toBe(0);
  const { id: datasetId, versionId } = await user.importDataset(projectId, "time\n1.5\n2.5");
  const events = [2.5, 2.5, 0.5].map((time) => ({ time }));
  const { version, ...counts } = await user.mutate(
    "appendEvents",
    { datasetId, events },
    "addedEvents skippedEvents version { id }",
  );
  expect(counts).toMatchObject({ addedEvents: 2, skippedEvents: 1 });
  const csvOf = async (id: string): Promise<string> =>
    (await user.fetch(`/downloads/dataset-versions/${id}/events.csv`)).text();
  expect([await csvOf(versionId), await csvOf(version.id)]).toEqual(["time\n1.5\n2.5\n", "time\n0.5\n1.5\n2.5\n2.5\n"]);
});

describe.each([
  `<img src=x onerror="alert(1)"></script>`,
  `'; DROP TABLE "Run"; -- 100%_\\`,
  `=HYPERLINK("a","b")`,
  "@SUM(1;2)\r\nSet-Cookie: a=b",
  "地震 زلزال \u202eземлетрясение 🌋",
  "../../$&{x}`",
])("the text %j", (text) => {
  let user: TestUser;
  let datasetId: string;
  let versionId: string;

  beforeAll(async () => {
    user = await api.addUser();
    const projectId = await user.createProject(text);
    const labels = { name: text, description: text, tags: [text] };
    ({ id: datasetId } = await user.importDataset(projectId, sampleCsv(), labels));
    versionId = (
      await user.mutate("appendEvents", { datasetId, events: [{ time: 0.5, mark: text }] }, "version { id }")
    ).version.id;
    const runId = await trained(user, datasetId, labels);
    await user.mutate("addComment", { runId, body: text });
    await user.mutate("updateTeam", { id: user.teamId, name: text });
    await user.mutate("updateAccount", { name: text });
  });

  it("comes back unchanged, and is found as it is written", async () => {
    const labels = { name: text, description: text, tags: [text] };
    const found = await user.get(
      `query($text: String!) { search(text: $text) {
        projects { name team { name } } datasets { name description tags } runs { name description tags marks }
        comments { body author { name } } } }`,
      { text },
    );
    expect(found).toEqual({
      projects: [{ name: text, team: { name: text } }],
      datasets: [labels],
      runs: [{ ...labels, marks: expect.arrayContaining([text]) }],
      comments: [{ body: text, author: { name: text } }],
    });
  });

  it("is inert in downloads and their names", async () => {
    const paths = [`leaderboards/${datasetId}/leaderboard.csv`, `dataset-versions/${versionId}/events.csv`];
    for (const path of paths) {
      const response = await user.fetch(`/downloads/${path}`);
      const cell = (/^[=@]/.test(text) ? `'${text}` : text).replaceAll('"', '""');
      const csv = await response.text();
      expect(csv).toContain(cell);
      expect(csv).not.toMatch(/(^|,)"?[=@]/m);
      expect(Object.fromEntries(response.headers)).toMatchObject({
        "content-disposition": expect.stringMatching(
          /^attachment; filename="[^"/\\<>]+\.csv"(; filename\*=UTF-8''[\w%.!'()*~$&`-]+)?$/,
        ),
        "content-type": expect.stringMatching(/^text\/csv/),
        "x-content-type-options": "nosniff",
      });
      expect(response.headers.getSetCookie()).toEqual([]);
    }
  });
});
