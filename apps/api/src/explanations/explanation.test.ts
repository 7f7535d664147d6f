import { simulateProcess } from "@aftershock/inference";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { type Selected, startTestApi, type TestApi, type TestUser, trainRun } from "../testing";

const EVENTS = 400;
const ORIGIN = Date.UTC(2024, 0, 1);

let api: TestApi;
let user: TestUser;
let dates: string[];
const runs: Record<string, string> = {};

const read = (model: string, selection: string): Promise<Selected> =>
  user.get(`{ run(id: "${runs[model]}") { ${selection} } }`);

beforeAll(async () => {
  api = await startTestApi();
  user = await api.addUser();
  const { log } = await simulateProcess("hawkes", { baseline: [0.5, 0.5], decay: 4 }, { events: EVENTS });
  const [{ times, marks }] = log.sequences;
  dates = Array.from(times, (days) => new Date(ORIGIN + days * 86_400_000).toISOString());
  const rows = dates.map((date, index) => `${date},${["tremor", "blast"][marks[index]]}`);
  const { id: datasetId } = await user.importDataset(await user.createProject(), ["time,mark", ...rows].join("\n"));
  for (const [model, options] of Object.entries({ hawkes: {}, poisson: {}, hhp: { epochs: 1, stateSize: 4 } })) {
    runs[model] = (await user.mutate("startRun", { datasetId, model, options }, "run { id }")).run.id;
    await trainRun(api.store, runs[model]);
  }
});
afterAll(() => api.close());

describe("a run's explanation", () => {
  it("covers a range of dates, and ends it early at the limit", async () => {
    const { explanation } = await read(
      "hawkes",
      `explanation(start: "${dates[100]}", limit: 3) { isNarrowed sequenceEvents events { index time } }`,
    );
    const events = [100, 101, 102].map((index) => ({ index, time: dates[index] }));
    expect(explanation).toEqual({ isNarrowed: true, sequenceEvents: EVENTS, events });
  });

  it.each(["hawkes", "hhp"])("gives for %s a curve, a group and an attribution that agree", async (model) => {
    const { explanation } = await read(
      model,
      `explanation(start: "${dates[200]}", end: "${dates[220]}") {
        marks curve { times intensity } group(events: [209]) { size influence }
        attribution(index: 210, first: 200) { mark intensity sources { index influence } }
        coupling(events: [208, 209]) { values }
      }`,
    );
    const { marks, curve, group, attribution, coupling } = explanation;
    const mark = marks.indexOf(attribution.mark);
    const point = curve.times.indexOf(dates[210]);
    const source = attribution.sources.find(({ index }: Selected) => index === 209);
    expect(curve.intensity[mark][point]).toBeCloseTo(attribution.intensity, 4);
    expect(group.influence[mark][point]).toBeCloseTo(source?.influence ?? 0, 4);
    expect([group.size, coupling.values[0][1] > 0]).toEqual([1, model === "hhp"]);
  });

  it("sums up influence by mark over the dataset", async () => {
    const { influenceByMark } = await read("hawkes", "influenceByMark { events marks { mean } }");
    const nearTruth = { mean: expect.closeTo(0.5, 0.4) };
    expect(influenceByMark).toEqual({ events: EVENTS, marks: [nearTruth, nearTruth] });
  });

  it("serves the declustered catalogue of a hawkes run to its team alone", async () => {
    const { catalogueUrl } = await read("hawkes", "catalogueUrl");
    const lines = (await (await user.fetch(catalogueUrl)).text()).trim().split("\n");
    expect(lines).toHaveLength(1 + EVENTS);
    expect(lines[1]).toContain(`${dates[0]},`);
    expect((await (await api.addUser()).fetch(catalogueUrl)).status).toBe(404);
    expect(await read("hhp", "catalogueUrl")).toEqual({ catalogueUrl: null });
  });

  it("declusters another dataset only for those who may read it", async () => {
    const versionOf = async (owner: TestUser): Promise<string> => {
      const { id } = await owner.importDataset(
        await owner.createProject(),
        `time,mark\n${dates[0]},tremor\n${dates[1]},blast`,
      );
      return (await owner.get(`{ dataset(id: "${id}") { version { id } } }`)).version.id;
    };
    const own = await versionOf(user);
    const { catalogueUrl } = await read("hawkes", `catalogueUrl(datasetVersionId: "${own}")`);
    expect((await (await user.fetch(catalogueUrl)).text()).trim().split("\n")).toHaveLength(3);
    const foreign = await versionOf(await api.addUser());
    expect((await user.fetch(catalogueUrl.replace(own, foreign))).status).toBe(404);
  });

  it.each([
    ["poisson", "explanation { sequence }", /Only hawkes, hhp and etas/],
    ["hawkes", "explanation(limit: 100000) { sequence }", /limit/],
    ["hawkes", "explanation { attribution(index: 400) { index } }", /index of an event/],
  ])("refuses for %s %s", async (model, selection, message) => {
    await expect(read(model, selection)).rejects.toThrow(message);
  });
});
