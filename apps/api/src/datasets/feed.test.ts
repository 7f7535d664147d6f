import { loadDataset, loadEventsSince } from "@aftershock/store";
import { afterAll, beforeAll, expect, it } from "vitest";
import { startTestApi, type TestApi, type TestUser } from "../testing";
import { type Selected, TestCaller } from "../testing/test-caller";

const COUNTS = "addedEvents skippedEvents revisedEvents warnings version { id number eventCount }";

let api: TestApi;
let user: TestUser;
let projectId: string;

beforeAll(async () => {
  api = await startTestApi();
  user = await api.addUser();
  projectId = await user.createProject();
});
afterAll(() => api.close());

async function create(content: string, options: object = {}): Promise<string> {
  return (await user.importDataset(projectId, content, { options })).id;
}

function append(datasetId: string, event: object, args: object = {}, caller: TestCaller = user): Promise<Selected> {
  return caller.mutate("appendEvents", { datasetId, events: [event], ...args }, COUNTS);
}

async function timesOf(versionId: string): Promise<number[]> {
  return [...(await loadDataset(api.store, versionId)).log.sequences[0].times];
}

it("gives each append a version that stays as it was, though most are packed and left out of the list", async () => {
  const datasetId = await create("time\n0.5\n400.5\n");
  const versions: (Selected & { time: number })[] = [];
  const client = async (first: number): Promise<void> => {
    for (let time = first; time <= 272; time += 16)
      versions.push({ time, ...(await append(datasetId, { time })).version });
  };
  await Promise.all(Array.from({ length: 16 }, (_, index) => client(index + 1)));
  versions.sort((left, right) => left.number - right.number);
  expect(versions.map(({ number, eventCount }) => [number, eventCount])).toEqual(
    versions.map((_, at) => [at + 2, at + 3]),
  );
  expect(await api.store.db.eventChunk.count({ where: { datasetId } })).toBe(1 + 1 + 22);
  const upTo = (count: number): number[] =>
    [0.5, 400.5, ...versions.slice(0, count).map(({ time }) => time)].sort((left, right) => left - right);
  for (const count of [1, 100, 250, 251, 272]) expect(await timesOf(versions[count - 1].id)).toEqual(upTo(count));
  const { added } = await loadEventsSince(api.store, datasetId, 241);
  expect([...(added?.sequences[0].times ?? [])]).toEqual(upTo(272).filter((time) => !upTo(240).includes(time)));

  const list = (all: boolean) =>
    user.get(`{ datasetVersions(datasetId: "${datasetId}", all: ${all}, first: 3) { totalCount nodes { number } } }`);
  expect((await list(true)).totalCount).toBe(273);
  // One more is listed if midnight has just passed.
  expect((await list(false)).totalCount).toBeOneOf([12, 13]);
  expect(await api.store.db.activity.count({ where: { subjectId: datasetId } })).toBeOneOf([12, 13]);

  await user.mutate("revertDataset", { datasetId, version: 101 });
  expect((await loadEventsSince(api.store, datasetId, 273)).added).toBeUndefined();
  expect(await timesOf((await append(datasetId, { time: 500 })).version.id)).toEqual([...upTo(100), 500]);
  expect((await list(false)).nodes).toEqual([{ number: 275 }, { number: 274 }, { number: 273 }]);
});

it("packs small files as it does single events", async () => {
  const datasetId = await create("time\n0.5\n400.5\n");
  const answers = await Promise.all(Array.from({ length: 249 }, (_, time) => append(datasetId, { time })));
  const uploadId = await user.upload(projectId, "time\n300\n");
  const started = await user.mutate("appendUpload", { datasetId, uploadId }, "import { id }");
  const { version } = await user.waitForImport(started.import.id);
  expect(await api.store.db.eventChunk.count({ where: { datasetId } })).toBe(2);
  for (const { id, eventCount } of [answers[100].version, version]) expect(await timesOf(id)).toHaveLength(eventCount);
});

it("stores a repeated key once, and refuses one bad append of a batch alone", async () => {
  const datasetId = await create("time\n0.5\n4.5\n");
  const keyed = { allNew: true, idempotencyKey: "once" };
  const [first, again, bad, good] = await Promise.all([
    append(datasetId, { time: 5 }, keyed),
    append(datasetId, { time: 5 }, keyed),
    append(datasetId, { time: "soon" }),
    append(datasetId, { time: 6 }),
  ]);
  expect([again, bad.error.code, good.addedEvents]).toEqual([first, "BAD_INPUT", 1]);
  expect(await append(datasetId, { time: 5 }, keyed)).toEqual(first);
  expect((await append(datasetId, { time: 7 }, keyed)).error.code).toBe("CONFLICT");
  expect(await timesOf((await append(datasetId, { time: 5 })).version.id)).toEqual([0.5, 4.5, 5, 6]);
});

it("sees what another server has appended, and waits for a change that holds the dataset", async () => {
  const other = await startTestApi({ store: api.store });
  const there = TestCaller.withToken(other.url, user.token);
  const datasetId = await create("time\n0.5\n4.5\n");
  await append(datasetId, { time: 5, id: "a" });
  expect(await append(datasetId, { time: 6, id: "a" }, {}, there)).toMatchObject({ revisedEvents: 1 });
  expect(await append(datasetId, { time: 6, id: "a" })).toMatchObject({ skippedEvents: 1 });
  await other.close();
  const { waiting } = await api.store.db.$transaction(async (db) => {
    await db.$executeRaw`SELECT FROM "Dataset" WHERE id = ${datasetId} FOR NO KEY UPDATE`;
    const appended = append(datasetId, { time: 7 });
    await db.$executeRaw`SELECT FROM pg_sleep(0.3)`;
    return { waiting: appended };
  });
  expect(await timesOf((await waiting).version.id)).toEqual([0.5, 4.5, 6, 7]);
});

it("reads lines one request after another as one file, ties and a header in another order included", async () => {
  const datasetId = await create("time,kind\n2024-03-01 08:00,a\n2024-03-01 09:00,b\n", { mark: "kind" });
  let cursor: string | undefined;
  const send = async (...lines: string[]): Promise<unknown> => {
    const answer = await user.mutate("appendLines", { datasetId, lines, cursor }, `${COUNTS} cursor`);
    cursor = answer.cursor ?? cursor;
    return answer.error?.code ?? [answer.addedEvents, answer.skippedEvents];
  };
  expect(await send("2024-03-01 09:00,b")).toEqual([0, 1]);
  expect(await send("2024-03-01 09:00,b", "2024-03-01 09:30,a")).toEqual([2, 0]);
  expect(await send("not a time,a", "2024-03-01 09:40,a")).toBe("BAD_INPUT");
  expect(await send("the time has come")).toBe("BAD_INPUT");
  expect(await send('2024-03-01 09:50,"open')).toBe("BAD_INPUT");
  expect(await send("kind,time")).toEqual([0, 0]);
  expect(await send("a,2024-03-01 09:30")).toEqual([1, 0]);
  expect(await send('{"time": "2024-03-01 10:00", "kind": "b"}')).toEqual([1, 0]);
  const { version } = await user.get(`{ dataset(id: "${datasetId}") { version { ties marks { count } } } }`);
  expect(version).toEqual({ ties: 2, marks: [{ count: 3 }, { count: 3 }] });
});
