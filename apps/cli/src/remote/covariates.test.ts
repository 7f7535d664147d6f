import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { startTestApi, trainRun } from "@aftershock/api/testing";
import { formatTime } from "@aftershock/events";
import { drivenLog } from "@aftershock/inference/driven-logs";
import { afterAll, expect, test, vi } from "vitest";
import { createProgram } from "../program";

const api = await startTestApi();
const folder = await mkdtemp(join(tmpdir(), "covariates-"));
afterAll(() => Promise.all([api.close(), rm(folder, { recursive: true })]));
const me = await api.addUser();
vi.stubEnv("AFTERSHOCK_URL", api.url);
vi.stubEnv("AFTERSHOCK_TOKEN", me.token);
const project = await me.createProject();

const { sequences, covariates, clock } = drivenLog({ seed: 1, days: 100 });
const [events, table] = ["events.csv", "drivers.csv"].map((name) => join(folder, name));
const eventRows = Array.from(
  sequences[0].times,
  (time, event) => `${formatTime(time, clock)},${event % 3},${event % 2 ? "web" : "shop"}`,
);
const tableRows = Array.from(
  covariates.starts,
  (day) => `${formatTime(day, clock)},${covariates.columns[0].values[day]}`,
);
await writeFile(events, ["time,size,channel", ...eventRows].join("\n"));
await writeFile(table, ["date,promotion", ...tableRows].join("\n"));
const reading = `--covariates ${table} --attribute size --attribute channel`;

async function json(line: string) {
  const write = vi.spyOn(process.stdout, "write").mockReturnValue(true);
  try {
    await createProgram().parseAsync([...line.split(" "), "--json"], { from: "user" });
    return JSON.parse(write.mock.calls.map(([text]) => text).join(""));
  } finally {
    write.mockRestore();
  }
}

test("a dataset keeps its covariates and attributes as it grows, and answers as the files do", async () => {
  const { id } = await json(`datasets upload ${events} ${reading} --project ${project}`);
  const asked = "--horizon 7d --scenario promotion=yes --samples 100";
  const { effects, scenario } = await json(`forecast ${events} ${reading} ${asked}`);
  expect(scenario.ratio).toBeGreaterThan(1.1);
  expect(await json(`forecast --dataset ${id} ${asked}`)).toMatchObject({ effects, scenario });

  const append = (attributes: object) =>
    me.mutate(
      "appendEvents",
      { datasetId: id, events: [{ time: "1970-04-11T10:00:00Z", attributes }] },
      "version { id }",
    );
  expect((await append({ size: "large" })).error?.message).toMatch(/"size" must be a number/);
  const { version } = await append({ channel: "app" });
  const { data: stored } = await me.ask(`{
    events(datasetVersionId: "${version.id}", direction: DESC, first: 1) { nodes { attributes } }
    datasetVersion(id: "${version.id}") { attributes { name missing } covariates { name } }
  }`);
  expect(stored?.events.nodes).toEqual([{ attributes: { size: null, channel: "app" } }]);
  expect(stored?.datasetVersion).toEqual({
    attributes: [
      { name: "size", missing: 1 },
      { name: "channel", missing: 0 },
    ],
    covariates: { name: "drivers.csv" },
  });

  await json(`datasets remove-events ${id} --start 1970-04-11`);
  const { run } = await me.mutate("startRun", { datasetId: id, model: "poisson" }, "run { id }");
  await trainRun(api.store, run.id);
  const { report } = await me.get(`{ run(id: "${run.id}") { report } }`);
  expect(report.parameters).toEqual((await json(`fit ${events} ${reading} --model poisson`)).parameters);

  const [listed] = (await json(`datasets covariates --project ${project}`)).tables;
  await json(`datasets set-covariates ${id} none`);
  expect((await json(`forecast --dataset ${id} --horizon 7d`)).effects).toBeUndefined();
  await json(`datasets set-covariates ${id} --table ${listed.id}`);
  expect((await json(`forecast --dataset ${id} --horizon 7d`)).effects).toEqual(effects);
  const refused = await me.mutate("deleteCovariateTable", { id: listed.id }, "deletedId");
  expect(refused.error?.code).toBe("CONFLICT");
});
