import { loadDataset, Prisma } from "@aftershock/store";
import { afterAll, beforeAll, expect, it } from "vitest";
import { startTestApi, type TestApi, type TestUser } from "../testing";
import type { Selected } from "../testing/test-caller";

const COUNTS = "addedEvents skippedEvents revisedEvents version { id number eventCount }";
const QUAKES =
  "time,lat,lon,mag,id\n2024-01-01 02:22,41,12,2,a\n2024-01-02 03:00,42,13,3,b\n2024-01-09 04:00,-30,-70,4,c\n";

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

async function appendFile(datasetId: string, content: string, args: object = {}): Promise<Selected> {
  const uploadId = await user.upload(projectId, content);
  const started = await user.mutate("appendUpload", { datasetId, uploadId, ...args }, "import { id }");
  if (started.error) return started;
  await user.waitForImport(started.import.id);
  return user.get(`{ import(id: "${started.import.id}") { error errorField warnings ${COUNTS} } }`);
}

async function eventsOf(versionId: string): Promise<string[]> {
  const { nodes } = await user.get(`{ events(datasetVersionId: "${versionId}") { nodes { eventId time magnitude } } }`);
  return nodes.map(({ eventId, time, magnitude }: Selected) => `${eventId} ${time.slice(5, 16)} ${magnitude}`);
}

it("keeps every version through revisions, removals and reverts, whether loaded afresh or on top of another", async () => {
  const datasetId = await create(QUAKES, { timezone: "Europe/Rome" });
  const event = { id: "b", time: "2024-01-02 03:01", x: 13, y: 42, magnitude: 3.1 };
  const revised = await user.mutate("appendEvents", { datasetId, events: [event] }, COUNTS);
  const removed = await user.mutate(
    "removeEvents",
    { datasetId, end: "2024-01-01 02:22" },
    "removedEvents version { id }",
  );
  const reverted = await user.mutate(
    "revertDataset",
    { datasetId, version: 1 },
    "version { id number addedEvents revisedEvents }",
  );
  const grown = await appendFile(datasetId, "time,lat,lon,mag,id\n2024-01-10 01:00,41,12,5,d\n");
  expect([revised.revisedEvents, removed.removedEvents]).toEqual([1, 1]);
  expect(reverted.version).toMatchObject({ number: 4, addedEvents: 1, revisedEvents: 1 });
  const a = "a 01-01T01:22 2";
  const b = "b 01-02T02:00 3";
  const c = "c 01-09T03:00 4";
  const expected = [
    [a, "b 01-02T02:01 3.1", c],
    ["b 01-02T02:01 3.1", c],
    [a, b, c],
    [a, b, c, "d 01-10T00:00 5"],
  ];
  for (const [index, { version }] of [revised, removed, reverted, grown].entries()) {
    expect(await eventsOf(version.id)).toEqual(expected[index]);
    const [{ ids, magnitudes = [] }] = (await loadDataset(api.store, version.id)).log.sequences;
    expect(ids?.map((id, at) => `${id} ${magnitudes[at]}`)).toEqual(
      expected[index].map((line) => line.replace(/ \S+/, "")),
    );
  }
  const activity = await api.store.db.activity.findMany({ where: { subjectId: datasetId }, orderBy: { id: "asc" } });
  expect(activity.map(({ action, actorId }) => [action, actorId])).toEqual(
    ["created", "appended", "eventsRemoved", "reverted", "appended"].map((action) => [`dataset.${action}`, user.id]),
  );
});

it("adds events that are all new once for each key, even when the requests cross or the file is sent again", async () => {
  const datasetId = await create("time\n1\n");
  const request = { datasetId, events: [{ time: 1 }], allNew: true, idempotencyKey: "a" };
  const answers = await Promise.all([1, 2, 3].map(() => user.mutate("appendEvents", request, COUNTS)));
  for (const answer of answers)
    expect(answer).toMatchObject({ addedEvents: 1, error: null, version: { eventCount: 2 } });
  const send = (content: string) => appendFile(datasetId, content, { allNew: true, idempotencyKey: "b" });
  await send("time\n1\n");
  expect(await send("time\n1\n")).toMatchObject({ addedEvents: 1, version: { number: 3, eventCount: 3 } });
  expect((await send("time\n2\n")).error.code).toBe("CONFLICT");
  const retried = () => user.importDataset(projectId, "time\n5\n", { idempotencyKey: "c" });
  expect(await retried()).toEqual(await retried());
});

it("refuses distant events by naming the field that confirms them, under the same key", async () => {
  const datasetId = await create(QUAKES);
  const { error } = await user.mutate("appendEvents", { datasetId, events: [{ time: "2352-01-01T00:00:00Z" }] });
  expect(error).toMatchObject({ code: "BAD_INPUT", field: "allowDistant" });
  const file = "time,lat,lon,mag,id\n0024-01-01,41,12,2,z\n";
  expect(await appendFile(datasetId, file, { idempotencyKey: "d" })).toMatchObject({ errorField: "allowDistant" });
  expect(await appendFile(datasetId, file, { idempotencyKey: "d", allowDistant: true })).toMatchObject({
    addedEvents: 1,
    error: null,
  });
});

it("gives workers the calendar that was set, and reads later files in it", async () => {
  const datasetId = await create(QUAKES);
  const calendar = {
    timezone: "Asia/Tokyo",
    keepLocalTimes: true,
    holidays: "JP",
    unobserved: ["2024-01-04..2024-01-05"],
  };
  const { version } = await user.mutate(
    "setDatasetCalendar",
    { datasetId, ...calendar },
    "version { id dataset { zone } }",
  );
  const { log } = await loadDataset(api.store, version.id);
  const day = (text: string): number => Date.parse(text) / 86_400_000;
  expect([version.dataset.zone, log.clock, log.unobserved]).toEqual([
    "Asia/Tokyo",
    { kind: "date", unit: "day", zone: "Asia/Tokyo", holidays: "JP" },
    [{ start: day("2024-01-03T15:00Z"), end: day("2024-01-04T15:00Z") }],
  ]);
  expect(await appendFile(datasetId, QUAKES)).toMatchObject({ skippedEvents: 3, version: { number: 2 } });
});

it("makes the marks of single events as the file's were made, and puts them in their windows", async () => {
  const datasetId = await create(QUAKES, { clusterMarks: 2, cut: "1 week" });
  const events = [{ time: "2024-01-16T00:00:00Z", x: -71, y: -31, magnitude: 2 }];
  const { version } = await user.mutate("appendEvents", { datasetId, events }, "version { id }");
  const { nodes } = await user.get(`{ events(datasetVersionId: "${version.id}") { nodes { sequence mark } } }`);
  expect(nodes.map(({ sequence, mark }: Selected) => `${sequence} ${mark}`)).toEqual([
    "0 cluster 1",
    "0 cluster 1",
    "1 cluster 2",
    "2 cluster 2",
  ]);
});

it("finds the ids and clusters of a dataset that 0.1.0 stored without them", async () => {
  const datasetId = await create(QUAKES, { clusterMarks: 2, eventId: "none" });
  const where = { datasetId_number: { datasetId, number: 1 } };
  const { readReport } = await api.store.db.datasetVersion.findUniqueOrThrow({ where });
  const { shaping: _, ...released } = readReport as Prisma.JsonObject;
  const data = {
    readOptions: { clusterMarks: 2 },
    readReport: released,
    appendOptions: Prisma.DbNull,
    chunkRanges: Prisma.DbNull,
  };
  await api.store.db.datasetVersion.update({ where, data });
  expect(await appendFile(datasetId, QUAKES)).toMatchObject({ skippedEvents: 3, version: { number: 1 } });
  for (const magnitude of ["4.1", "4.2"]) {
    const revised = await appendFile(datasetId, QUAKES.replace(",4,c", `,${magnitude},c`));
    expect(revised).toMatchObject({ revisedEvents: 1, skippedEvents: 2, version: { eventCount: 3 } });
  }
});

it("reads files for a slice as for the dataset that it was taken from", async () => {
  const datasetId = await create(QUAKES, { timezone: "Europe/Rome", where: ["mag>=3"], binMarks: "mag:4" });
  const { dataset } = await user.mutate("sliceDataset", { datasetId, end: "2024-01-05" }, "dataset { id }");
  expect(await appendFile(dataset.id, QUAKES)).toMatchObject({ addedEvents: 1, skippedEvents: 1, revisedEvents: 0 });
});

it("adds ids to a CSV export only when asked", async () => {
  const id = await create(QUAKES);
  const { version } = await user.get(
    `{ dataset(id: "${id}") { version { plain: downloadUrl named: downloadUrl(ids: true) } } }`,
  );
  const headerOf = async (url: string) => (await (await user.fetch(url)).text()).split("\n")[0];
  expect(await headerOf(version.plain)).toBe("time,x,y,magnitude,longitude,latitude");
  expect(await headerOf(version.named)).toBe("time,x,y,magnitude,event_id,longitude,latitude");
});
