import { copyFileSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { productPath } from "@aftershock/base/installation";
import { Session, startTestServer, type TestServer } from "@aftershock/cli/testing";
import { QUESTIONS } from "@aftershock/questions/catalogue";
import { afterAll, beforeAll, expect, it, vi } from "vitest";
import { writeEventFiles } from "../released/testing/event-files";
import { runInProcess } from "../released/testing/in-process";

interface Case {
  /** The command and its flags. */
  line: string;
  data?: keyof typeof READING;
  /** Each is fitted to the data on the server, and downloaded. */
  models?: string[];
  /** Members that tell of the machine or the server and not of the answer, such as timings and ids. */
  ignored?: string[];
}

/** The flags with which each file is read, here and on the server. */
const READING = { tickets: [], visits: [], quakes: ["--timezone", "Asia/Tokyo"] };

const folder = mkdtempSync(join(tmpdir(), "aftershock-questions-"));
const REPORT = join(folder, "report.html");
const OWN_SPLIT = "poisson --split 80,10,10";
const OF_FITS = ["seconds", "runId"];

const CASES: Case[] = [
  { line: "forecast --horizon 36h --by day --at 2021-02-20 --quantiles 0.1,0.9 --seed 3", data: "quakes" },
  { line: "forecast --horizon 3d --by day --at 2021-03-01 --samples 300", data: "quakes", models: ["hawkes"] },
  { line: "forecast --horizon 2 --sequence-id west --elapsed 1 --paths 1", data: "visits", models: ["poisson"] },
  { line: "forecast --horizon 2 --busiest 2", data: "visits" },
  { line: "cases --due 5d --horizon 3d --at 2024-05-01 --samples 100 --seed 2", data: "tickets" },
  {
    line: "cases --samples 50 --limit 3",
    data: "tickets",
    models: ["poisson --closing-mark closed --closing-mark cancelled"],
  },
  { line: "backtest --horizon 2d --origins 2 --measure backlog --samples 50", data: "tickets" },
  { line: "backtest --horizon 2d --origins 3 --model poisson --samples 100", data: "quakes" },
  { line: "monitor --false-alarms-per-year 50", data: "quakes" },
  // More events than a job's result keeps.
  { line: "sample --samples 2100 --at 2021-02-20 --seed 4", data: "quakes", models: ["kde"] },
  {
    line: "sample --horizon 36h --samples 60 --bounds 139,35,140,36 --cell-size 0.25",
    data: "quakes",
    models: ["kde"],
  },
  {
    line: "denoise --at 2021-02-20 --samples 3 --sampler ancestral --steps 3 --seed 1",
    data: "quakes",
    models: ["dstpp --set epochs=1 --set width=8 --set denoiserWidth=8 --set fastSteps=2 --set likelihoodSteps=2"],
  },
  {
    line: "explain --from 2021-01-10 --limit 20 --event 30 --without-until 2021-01-20 --coupling --points 9",
    data: "quakes",
    models: ["hawkes"],
  },
  { line: "explain --sequence-id south --without 3,4 --without-mark call visit --coupling 3,5", models: ["hawkes"] },
  { line: "explain --by-mark --limit 50", models: ["hawkes"] },
  { line: "changepoints --method poisson --count 2 --min-events 5 --curves", data: "quakes" },
  { line: "changepoints --separate --method glr --set segmentModel=poisson --false-alarm-rate 0.2 --seed 2" },
  { line: "evaluate --rare-threshold 0.4 --wait-cut 0.9", models: ["hawkes"] },
  { line: "evaluate --part test", data: "quakes", models: [OWN_SPLIT] },
  { line: "evaluate --split 50/50", data: "quakes", models: [OWN_SPLIT] },
  { line: "compare --part validation", models: ["hawkes", "poisson"], ignored: ["file"] },
  { line: "predict --at 2021-02-20 --quantiles 0.1,0.9 --density-points 3", data: "quakes", models: ["hawkes"] },
  { line: "study -m poisson -m Slow=hawkes:timescale=2 --seeds 2 --seed 3 --events 3", ignored: ["cpuSeconds"] },
  { line: "forecast --events 4 --samples 50", data: "quakes", models: ["hawkes"] },
  { line: "evaluate --events 3 --horizon 1d --seed 2", data: "quakes", models: ["hawkes"] },
  { line: "predict --elapsed 1 --wait-cut 0.9", models: ["hawkes"] },
  { line: "fit --model hawkes --set iterations=50 --split 60/20/20 --refit --wait-cut 0.9 --seed 2", ignored: OF_FITS },
  { line: `analyze --model hawkes --horizon 7d --seed 1 --out ${REPORT}`, data: "quakes", ignored: OF_FITS },
  { line: "simulate --horizon 36h --start 2022-03-01 --sequences 3 --seed 4", data: "quakes", models: ["hawkes"] },
  { line: "simulate --horizon 500 --events 6 --sequences 2", models: ["poisson"] },
];

const made = new Map<string, string>();
let server: TestServer;
let projectId: string;

beforeAll(async () => {
  writeEventFiles(folder);
  copyFileSync(productPath("examples/data/tickets.csv"), join(folder, "tickets.csv"));
  server = await startTestServer({ args: ["--engine", "embedded"] });
  const { token } = await server.addUser("asker@example.org");
  vi.stubEnv("AFTERSHOCK_URL", server.url);
  vi.stubEnv("AFTERSHOCK_TOKEN", token);
  projectId = await new Session(server.url, token).mutate("createProject", { name: "Questions" }, "project");
});

afterAll(async () => {
  vi.unstubAllEnvs();
  await server.stop();
  rmSync(folder, { recursive: true });
});

async function json(args: string[], ignored?: string[]) {
  return parse(await runInProcess([...args, "--json"]), ignored);
}

function parse(text: string, ignored: string[] = []) {
  return JSON.parse(text, (key, value) => (ignored.includes(key) ? undefined : value));
}

async function once(key: string, make: () => Promise<string>): Promise<string> {
  if (!made.has(key)) made.set(key, await make());
  return made.get(key) as string;
}

function fileOf(data: keyof typeof READING): string[] {
  return [join(folder, `${data}.csv`), ...READING[data]];
}

function datasetOf(data: keyof typeof READING): Promise<string> {
  return once(data, async () => (await json(["datasets", "upload", ...fileOf(data), "--project", projectId])).id);
}

function modelFileOf(data: string, model: string): string {
  return join(folder, `${data}-${model}.safetensors`);
}

/** `model` is a name and any flags of `runs start`. */
function runOf(data: keyof typeof READING, model: string): Promise<string> {
  return once(`${data} ${model}`, async () => {
    const { id } = await json([
      "runs",
      "start",
      "--dataset",
      await datasetOf(data),
      "--model",
      ...model.split(" "),
      "--wait",
    ]);
    await json(["runs", "download", id, "--out", modelFileOf(data, model)]);
    return id;
  });
}

function questionOf(line: string) {
  const [command, ...flags] = line.split(" ");
  const sharing = QUESTIONS.filter((each) => (each.command ?? each.name) === command);
  return sharing.findLast(({ commandFlag }) => commandFlag === undefined || flags.includes(commandFlag));
}

it("has a case for every question", () => {
  expect(new Set(CASES.map(({ line }) => questionOf(line)?.name))).toEqual(new Set(QUESTIONS.map(({ name }) => name)));
});

it.each(CASES)(
  "$line gives the same JSON here and on a server",
  async ({ line, data = "visits", models = [], ignored }) => {
    const [command, ...flags] = line.split(" ");
    const question = questionOf(line);
    const sources: string[] = [];
    for (const model of models) sources.push("--run", await runOf(data, model));
    if (models.length === 0) sources.push("--dataset", await datasetOf(data));
    const files = [...models.map((model) => modelFileOf(data, model)), ...(question?.readsEvents ? fileOf(data) : [])];

    const here = await runInProcess([command, ...files, ...flags, "--json"]);
    expect(question?.result.safeParse(JSON.parse(here)).error?.issues).toBeUndefined();
    expect(await json([command, ...sources, ...flags], ignored)).toEqual(parse(here, ignored));
  },
);

it("writes the same declustered catalogue here and from a server", async () => {
  const out = join(folder, "catalogue.csv");
  const runId = await runOf("quakes", "hawkes");
  const decluster = async (...sources: string[]) => ({
    printed: await json(["explain", ...sources, "--decluster", out, "--background-only"]),
    written: readFileSync(out, "utf8"),
  });
  const here = await decluster(modelFileOf("quakes", "hawkes"), ...fileOf("quakes"));
  expect(here.printed).toEqual({ events: 160, out });
  rmSync(out);
  expect(await decluster("--run", runId)).toEqual(here);
  rmSync(out);
  expect(await decluster("--run", runId, "--dataset", await datasetOf("quakes"))).toEqual(here);
});

it("writes the same scores of each event here and from a server, which tests them against typed parameters", async () => {
  const out = join(folder, "scores.csv");
  const runId = await runOf("visits", "hawkes");
  await json(["evaluate", modelFileOf("visits", "hawkes"), ...fileOf("visits"), "--events-out", out]);
  const here = readFileSync(out, "utf8");
  await json(["evaluate", "--run", runId, "--events-out", out]);
  expect(readFileSync(out, "utf8")).toBe(here);
  const compare = (...sources: string[]) => json(["compare", "poisson:rates=2", out, ...sources], ["file"]);
  expect(await compare("--dataset", await datasetOf("visits"))).toEqual(await compare(...fileOf("visits")));
  const board = ["runs", "leaderboard", "--dataset", await datasetOf("visits"), "--to"];
  expect(await runInProcess([...board, "latex"])).toMatch(/\n\d & hawkes & 1 & .*\\\\\n/);
  expect(await runInProcess([...board, "markdown"])).toMatch(/\n\| \d \| hawkes \| 1 \| /);
});

it("writes the same map here and from a server", async () => {
  const flags = ["--horizon", "2d", "--samples", "20", "--to", "geojson"];
  const onServer = await runInProcess(["sample", "--run", await runOf("quakes", "kde"), ...flags]);
  expect(JSON.parse(onServer).features[0].geometry.type).toBe("Polygon");
  expect(await runInProcess(["sample", modelFileOf("quakes", "kde"), ...fileOf("quakes"), ...flags])).toBe(onServer);
});

it("writes the same table here and from a server, and a named model stands for its run", async () => {
  const flags = ["--horizon", "3d", "--by", "day", "--samples", "50"];
  await json(["named-models", "create", "current", "--run", await runOf("quakes", "hawkes")]);
  const out = join(folder, "days.csv");
  await runInProcess(["forecast", "--named-model", "current", ...flags, "--out", out]);
  const here = await runInProcess([
    "forecast",
    modelFileOf("quakes", "hawkes"),
    ...fileOf("quakes"),
    ...flags,
    "--to",
    "csv",
  ]);
  expect(readFileSync(out, "utf8")).toBe(here);
  // Midnight in Tokyo ends the first period.
  expect(here).toMatch(/^sequence,from,to,mean,.*\n[^,]*,[^,]*,[\d-]+T15:00:00.000Z,/);
});

it("scores the test part that a fit held out, from its file and from its run", async () => {
  const out = join(folder, "held-out.safetensors");
  const fit = await json([
    "fit",
    "--dataset",
    await datasetOf("quakes"),
    "--model",
    ...OWN_SPLIT.split(" "),
    "--out",
    out,
  ]);
  const { events, logLikelihood } = fit.metrics.test;
  for (const source of [
    [out, ...fileOf("quakes")],
    ["--run", fit.runId],
  ]) {
    expect(await json(["evaluate", ...source, "--part", "test"])).toMatchObject({ events, logLikelihood });
  }
  const other = await runOf("quakes", "hawkes");
  const { warnings } = await json(["compare", "--run", fit.runId, "--run", other, "--part", "test"]);
  expect(warnings).toContainEqual(expect.stringMatching(/different splits/));
});

it("ranks a run whose waits were cut apart from the others", async () => {
  const dataset = ["--dataset", await datasetOf("visits")];
  const plain = await runOf("visits", "poisson");
  const cut = await json(["fit", ...dataset, "--model", "poisson", "--wait-cut", "0.5"]);
  const ranked = JSON.stringify(await json(["runs", "leaderboard", ...dataset, "--metric", "rmse"]));
  expect([plain, cut.runId].filter((id) => ranked.includes(id))).toHaveLength(1);
});

it("writes the same report around a run's model as around its own fit", async () => {
  const flags = ["--horizon", "7d", "--out", REPORT];
  // The titles name the file and the dataset, and Plot numbers its clip paths through the whole process.
  const body = (): string => readFileSync(REPORT, "utf8").replace(/^.*<\/h1>|plot-clip-\d+/gs, "");
  const runId = await runOf("quakes", "hawkes");
  await json(["analyze", ...fileOf("quakes"), "--model", "hawkes", ...flags]);
  const here = body();
  await json(["analyze", "--run", runId, ...flags]);
  expect(body()).toBe(here);
  expect(here).toContain("Change points");
  const elsewhere = json(["analyze", "--run", runId, "--dataset", await datasetOf("visits"), "--out", REPORT]);
  await expect(elsewhere).rejects.toThrow(/its own events/);
  await expect(json(["analyze", "--run", runId, "--model", "poisson", ...flags])).rejects.toThrow(/has its model/);
});

it.each(["csv", "jsonl", "parquet"])("simulates the same %s file here and on a server", async (ending) => {
  const out = join(folder, `drawn.${ending}`);
  const flags = ["--horizon", "5d", "--start", "2022-03-01", "--seed", "2", "--out", out];
  const there = await json(["simulate", "--run", await runOf("quakes", "hawkes"), ...flags]);
  const downloaded = readFileSync(out);
  rmSync(out);
  expect(await json(["simulate", modelFileOf("quakes", "hawkes"), ...flags])).toEqual(there);
  expect(readFileSync(out).equals(downloaded)).toBe(true);
  expect(there).toMatchObject({ from: "2022-02-28T15:00:00.000Z", start: expect.stringMatching(/^2022-0[23]/) });
});

it("begins a simulation of dates now, also through the released command", async () => {
  const before = Date.now();
  const out = join(folder, "from-now.csv");
  await runInProcess(["runs", "simulate", await runOf("quakes", "hawkes"), "--events", "3", "--out", out]);
  const [first] = /\d{4}-[^,\n]*Z/.exec(readFileSync(out, "utf8")) ?? [""];
  expect(Date.parse(first)).toBeGreaterThanOrEqual(before);
});

it.each([
  ["fit --dataset ID --checkpoint fit.checkpoint", /leave out --checkpoint/],
  ["compare model.safetensors events.csv", /Give two model files and then the data/],
  ["forecast events.csv --dataset ID --horizon 1", /in place of all files/],
  ["forecast --dataset ID --horizon 1 --mark kind", /--mark says how to read a file/],
  ["forecast model.safetensors --horizon 1", /Give a model file and then the data/],
  ["simulate hawkes --run ID", /in place of all files/],
  ["simulate hawks", /Did you mean "hawkes"/],
  ["forecast --horizon 1", /Give the data, or --dataset ID/],
])("refuses %s", async (line, message) => {
  await expect(runInProcess(line.split(" "))).rejects.toThrow(message);
});

it("knows a model file that is named like data", async () => {
  const model = join(folder, "model.json");
  await json(["fit", ...fileOf("visits"), "--model", "poisson", "--out", model]);
  expect((await json(["forecast", model, ...fileOf("visits"), "--horizon", "1"])).model).toBe("poisson");
});
