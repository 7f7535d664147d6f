import { startTestApi, trainRun } from "@aftershock/api/testing";
import { afterAll, expect, test, vi } from "vitest";
import { createProgram } from "../program";
import { burstyCsv } from "../testing";

const api = await startTestApi();
afterAll(() => api.close());
const me = await api.addUser();
vi.stubEnv("AFTERSHOCK_URL", api.url);
vi.stubEnv("AFTERSHOCK_TOKEN", me.token);
const projectId = await me.createProject();
const { id: dataset } = await me.importDataset(projectId, burstyCsv(1, 200));

/** What a command prints. It runs in this process, against the real API, with no worker. */
async function print(line: string, ...more: string[]): Promise<string> {
  const write = vi.spyOn(process.stdout, "write").mockReturnValue(true);
  try {
    await createProgram().parseAsync([...line.split(" "), ...more], { from: "user" });
    return write.mock.calls.map(([text]) => text).join("");
  } finally {
    write.mockRestore();
  }
}

const json = async (line: string, ...more: string[]) => JSON.parse(await print(line, ...more, "--json"));

async function fittedRun(model: string): Promise<string> {
  const { run } = await me.mutate("startRun", { datasetId: dataset, model }, "run { id }");
  await trainRun(api.store, run.id);
  return run.id;
}

test("a sweep is started, listed, shown and cancelled, and a bad option starts no trial", async () => {
  const start = `sweeps start --dataset ${dataset} --model rmtpp`;
  const sweep = await json(
    `${start} --vary width=4,8 --vary learningRate=0.001..0.1:log --draws 3 --seeds 1,2 --set epochs=2`,
  );
  expect(sweep).toMatchObject({ status: "QUEUED", strategy: "RANDOM", trialCount: 6 });
  for (const { options } of sweep.trials) expect(options).toMatchObject({ epochs: 2, width: expect.toBeOneOf([4, 8]) });
  await expect(print(`${start} --vary width=4,0`)).rejects.toThrow(/width/);
  expect((await json("sweeps list --status QUEUED")).sweeps).toMatchObject([{ id: sweep.id }]);
  expect(await print("workers queues")).toMatch(/^cpu +6 +0 +0 +0$/m);
  expect(await print(`sweeps cancel ${sweep.id}`)).toMatch(/CANCELLED: 6 of 6[\s\S]*width +learningRate +Seed/);
});

test("a named model's predictions follow its promotions and rollbacks", async () => {
  const first = await fittedRun("poisson");
  const second = await fittedRun("hawkes");
  await json(`named-models create bursts --run ${first}`);
  expect(await json(`named-models add bursts --run ${second}`)).toMatchObject({
    versionCount: 2,
    current: { number: 1 },
  });
  await json("named-models promote bursts 2");
  expect(await json("named-models predict bursts")).toEqual(await json(`runs predict ${second}`));
  await json("named-models rollback bursts");
  expect(await json("named-models predict bursts")).toEqual(await json(`runs predict ${first}`));
  expect(await print("named-models versions bursts")).toMatch(/^2 .*hawkes.*\n1 \(current\) .*poisson/m);

  await expect(print("named-models rollback bursts")).rejects.toThrow(/none to roll back to/);
  await expect(print("named-models promote bursts 9")).rejects.toThrow(/no version 9/);
  await expect(print("named-models show burst")).rejects.toThrow(/no named model "burst"/);
  await json(`named-models create bursts --project ${await me.createProject("Other")}`);
  await expect(print("named-models show bursts")).rejects.toThrow(/Several projects/);
});

test("updating a schedule changes only what the flags name", async () => {
  const tasks =
    "--model rmtpp --set width=8 --warm-start --refit --forecast 7 --forecast-set samples=50 --changepoints";
  const { id, nextFirings, namedModel } = await json(
    `schedules create --dataset ${dataset} --time-zone Asia/Tokyo ${tasks}`,
    "--cron",
    "0 3 * * *",
  );
  expect(nextFirings[0]).toMatch(/T18:00:00/);
  expect(await json(`schedules update ${id} --set epochs=5 --forecast 2 --no-changepoints`)).toMatchObject({
    cron: "0 3 * * *",
    retrain: { model: "rmtpp", warmStart: true, refit: true, options: { width: 8, epochs: 5 } },
    forecast: { horizon: 2, samples: 50 },
    changePoints: null,
  });
  const changed = await json(`schedules update ${id} --model hawkes --every 6h`);
  expect(changed).toMatchObject({ cron: null, intervalSeconds: 21_600, retrain: { model: "hawkes", warmStart: true } });
  expect(changed.retrain.options).not.toHaveProperty("width");

  expect(await json(`schedules pause ${id}`)).toMatchObject({ paused: true, nextFirings: [] });
  expect(await json(`schedules run ${id}`)).toMatchObject({ status: "QUEUED", manual: true });
  expect((await json(`schedules firings ${id} --no-skipped`)).firings).toHaveLength(1);
  expect(await print("schedules list")).toMatch(/every 6h +paused +QUEUED/);
  await expect(print(`named-models delete ${namedModel.id}`)).rejects.toThrow(/Delete the schedule first/);
  await json(`schedules delete ${id}`);
  expect(await json("schedules list")).toEqual({ schedules: [], hasMore: false });
});

test("a schedule that only forecasts needs no named model", async () => {
  const schedule = await json(`schedules create --dataset ${dataset} --every 1h --forecast 7`);
  expect(schedule).toMatchObject({ namedModel: null, retrain: null, forecast: { horizon: 7 } });
  await json(`schedules delete ${schedule.id}`);
});

test.each([
  ["--every 1h", /something to do/],
  ["--changepoints", /either a cron expression or an interval/],
  ["--cron nightly --changepoints", /five fields/],
  ["--cron @daily --time-zone Mars/Olympus --changepoints", /not a time zone/],
  ["--every 1h --changepoints poison", /poisson/],
  ["--every 1h --model hawks", /hawkes/],
])("a schedule with %s is refused", async (flags, message) => {
  await expect(print(`schedules create --dataset ${dataset} ${flags}`)).rejects.toThrow(message);
});
