import { mean, standardDeviation } from "@aftershock/numerics";
import { openStore } from "@aftershock/store";
import { getNamedType } from "graphql";
import pg from "pg";
import { afterAll, beforeAll, describe, expect, it, vi } from "vitest";
import { documentOf, type Operation, ROOT_OPERATIONS, variablesOf } from "../permissions/testing/operations";
import {
  furnish,
  type Selected,
  sampleCsv,
  startTestApi,
  type TestApi,
  TestCaller,
  type TestUser,
  type Things,
  trainRun,
} from "../testing";
import { Context } from "./context";

let api: TestApi;
let owner: TestUser;

beforeAll(async () => {
  api = await startTestApi();
  owner = await api.addUser({ isAdmin: true });
});
afterAll(() => api.close());

describe("a list", () => {
  const lists = ROOT_OPERATIONS.filter(({ path }) =>
    /Connection$|^Leaderboard$|^SearchResults$/.test(getNamedType(path[0].type).name),
  );
  const costs = new Map<Operation, { statements: number; size: number }[]>(lists.map((list) => [list, []]));

  /** A short list can save a statement by having read its rows already, which would make the long one look dearer. */
  function forgetBetweenBatches() {
    const { loader } = Context.prototype;
    return vi.spyOn(Context.prototype, "loader").mockImplementation(function (this: Context, key, load) {
      const made = loader.call(this, key, (keys) => {
        made.clearAll();
        return load(keys);
      });
      return made;
    });
  }

  async function measure(things: Things): Promise<void> {
    // On one connection answers come in order, so which reads share a statement is not left to a race.
    const store = openStore(api.store.url, { connections: 1 });
    const serial = await startTestApi({ store });
    const reader = TestCaller.withToken(serial.url, owner.token);
    const forgetting = forgetBetweenBatches();
    for (const list of lists) {
      const queries = vi.spyOn(pg.Client.prototype, "query");
      // These are found for one item at a time, and a request may hold only a few of them.
      const answer = await reader.get(documentOf(list, 4, ["record", "ends", "dependents"]), variablesOf(list, things));
      const texts = queries.mock.calls.map(([query]: Selected) => query.text ?? query);
      queries.mockRestore();
      // Housekeeping, and the note that a token was used, run by the clock.
      const statements = texts.filter((text) => !/^(UPDATE|DELETE)|FROM "public"."Import"/.test(text)).length;
      costs.get(list)?.push({ statements, size: JSON.stringify(answer).length });
    }
    forgetting.mockRestore();
    await serial.close();
    await store.close();
  }

  beforeAll(async () => {
    const things = await furnish(api, owner, "item 0");
    await furnish(api, owner, "item 1", things);
    await measure(things);
    for (const index of [2, 3, 4]) await furnish(api, owner, `item ${index}`, things);
    await owner.mutate("createTeam", { name: "Another" });
    await measure(things);
  });

  it.each(lists)("of $name costs no more statements when it is longer", (list) => {
    const [short, long] = costs.get(list) ?? [];
    if (!["events", "sequences", "workers"].includes(list.name)) expect(long.size).toBeGreaterThan(short.size);
    expect(long.statements).toBeLessThanOrEqual(short.statements);
    expect(long.statements).toBeGreaterThan(0);
  });
});

describe("runs", () => {
  let datasetId: string;
  let runs: { id: string; name: string; score: number | null }[];

  beforeAll(async () => {
    ({ id: datasetId } = await owner.importDataset(await owner.createProject(), sampleCsv()));
    runs = [];
    for (const [seed, score] of [2, null, 1, 2, null, 3, 2].entries()) {
      const name = "cabbcab"[seed];
      const { run } = await owner.mutate("startRun", { datasetId, model: "poisson", name, seed }, "run { id }");
      await api.store.db.run.update({ where: { id: run.id }, data: { testLogLikelihood: score } });
      runs.push({ id: run.id, name, score });
    }
  });

  const page = (order: string, after?: string): Promise<Selected> =>
    owner.get(
      `query($after: String) { runs(datasetId: "${datasetId}", first: 2, after: $after, ${order}) {
      nodes { id } pageInfo { hasNextPage endCursor } } }`,
      { after },
    );

  async function walk(order: string, after?: string): Promise<string[]> {
    const { nodes, pageInfo } = await page(order, after);
    return [
      ...nodes.map(({ id }: Selected) => id),
      ...(pageInfo.hasNextPage ? await walk(order, pageInfo.endCursor) : []),
    ];
  }

  it.each([
    ["orderBy: CREATED_AT", [6, 5, 4, 3, 2, 1, 0]],
    ["orderBy: NAME", [1, 5, 2, 3, 6, 0, 4]],
    ["orderBy: TEST_LOG_LIKELIHOOD", [5, 6, 3, 0, 2, 4, 1]],
    ["orderBy: TEST_LOG_LIKELIHOOD, direction: ASC", [2, 0, 3, 6, 5, 1, 4]],
  ])("are paged through ties and missing values with %s", async (order, expected) => {
    expect(await walk(order)).toEqual(expected.map((index) => runs[index].id));
  });

  it("are neither repeated nor skipped when another is added, and refuse a cursor of another order", async () => {
    const { endCursor } = (await page("orderBy: CREATED_AT")).pageInfo;
    await owner.mutate("startRun", { datasetId, model: "poisson" });
    expect(await walk("orderBy: CREATED_AT", endCursor)).toEqual([4, 3, 2, 1, 0].map((index) => runs[index].id));
    for (const cursor of [endCursor, "nonsense"])
      await expect(page("orderBy: NAME", cursor)).rejects.toThrow("BAD_INPUT");
  });
});

it("ranks only runs that were scored on the same events, by their mean over seeds", async () => {
  const { id: datasetId } = await owner.importDataset(await owner.createProject(), sampleCsv(200));
  const score = async (fields: object, testLogLikelihood?: number): Promise<Selected> => {
    const { run } = await owner.mutate("startRun", { datasetId, ...fields }, "run { id }");
    await trainRun(api.store, run.id);
    return api.store.db.run.update({ where: { id: run.id }, data: { testLogLikelihood } });
  };
  const seeds = [await score({ model: "poisson", seed: 0 }, -1), await score({ model: "poisson", seed: 1 }, -4)];
  await score({ model: "hawkes" }, -2);
  await score({ model: "hawkes", options: { l1: 1 } }, -3);
  await score({ model: "poisson", split: "50/25/25" }, 9);
  const { cohorts, entries } = await owner.get(`{ leaderboard(datasetId: "${datasetId}") {
    cohorts { runCount } entries { nodes { rank model mean deviation runIds firstRun { id }
      metrics { name mean deviation } chosen: metrics(names: ["mae"]) { name } } } } }`);
  expect(cohorts).toEqual([{ runCount: 4 }, { runCount: 1 }]);
  expect(entries.nodes).toMatchObject([
    { rank: 1, model: "hawkes", mean: -2, deviation: null },
    { rank: 2, model: "poisson", mean: -2.5, deviation: expect.closeTo(3 / Math.SQRT2) },
    { rank: 3, model: "hawkes", mean: -3, chosen: [{ name: "mae" }] },
  ]);
  expect(entries.nodes[1]).toMatchObject({ runIds: seeds.map(({ id }) => id), firstRun: { id: seeds[0].id } });
  const errors = seeds.map(({ metrics }) => metrics.test.rmse);
  expect(entries.nodes[1].metrics).toContainEqual({
    name: "rmse",
    mean: mean(errors),
    deviation: standardDeviation(errors),
  });
});
