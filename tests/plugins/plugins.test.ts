import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { Random } from "@aftershock/base";
import { productPath } from "@aftershock/base/installation";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import {
  burstyCsv,
  type CommandProcess,
  Session,
  startCommand,
  startTestServer,
  type TestServer,
} from "../../apps/cli/src/testing";

interface Fit {
  model: string;
  parameters: { shape: number; scale: number };
  metrics: { test: { logLikelihood: number } };
  candidates: { model: string; outcome: string }[];
}

const folder = mkdtempSync(join(tmpdir(), "aftershock plug-ins #1 "));
const gamma = join(folder, "gamma, renewal.mjs");
const threeKinds = join(folder, "three-kinds.mjs");
const events = join(folder, "events.csv");

/** Gaps with a gamma law of shape 4 and scale ½, as sums of four exponential ones. */
function gammaCsv(count: number): string {
  const random = new Random(1);
  let time = 0;
  const times = Array.from({ length: count }, () => {
    for (let stage = 0; stage < 4; stage++) time += random.exponential() / 2;
    return time;
  });
  return ["time", ...times].join("\n");
}

function write(name: string, text: string): string {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

beforeAll(() => {
  copyFileSync(productPath("examples/plugins/gamma-renewal.mjs"), gamma);
  copyFileSync(productPath("tests/plugins/fixtures/three-kinds.mjs"), threeKinds);
  write("events.csv", gammaCsv(280));
  mkdirSync(join(folder, "node_modules/aftershock"), { recursive: true });
  write("node_modules/aftershock/package.json", JSON.stringify({ name: "aftershock", main: "index.js" }));
  write("node_modules/aftershock/index.js", 'throw new Error("A second copy was loaded.");');
});
afterAll(() => rmSync(folder, { recursive: true, force: true }));

describe("on the command line, beside another copy of the package", () => {
  it("fits a plug-in's model, and refuses its file by name without the plug-in", async () => {
    const out = join(folder, "model.safetensors");
    const data = write("long.csv", gammaCsv(3000));
    const command = startCommand(["--plugin", gamma, "fit", data, "--model", "gamma-renewal", "--out", out, "--json"]);
    const { shape, scale } = (await command.printed<Fit>()).parameters;
    // Three standard errors of the shape at 2,100 events are 0.36.
    expect(Math.abs(shape - 4)).toBeLessThan(0.36);
    expect(shape * scale).toBeCloseTo(2, 1);
    const refused = await startCommand(["predict", out, events]).ended;
    expect(refused).toMatchObject({ code: 2, stderr: expect.stringMatching(/"gamma-renewal".*--plugin/) });
  });

  it("lets auto choose a plug-in's model, named in the environment", async () => {
    const env = { AFTERSHOCK_PLUGINS: [gamma, threeKinds].join(delimiter) };
    const { candidates } = await startCommand(["fit", events, "--set", "mixture=false", "--json"], env).printed<Fit>();
    expect(candidates.filter(({ outcome }) => outcome === "chosen")).toMatchObject([{ model: "gamma-renewal" }]);
  });

  it.each([
    ["a fault", "const table = undefined;\ntable.rows;", /Line 2: TypeError/],
    ["no definition", "export default { name: 'plain' };", /exports nothing that defineModel/],
    [
      "a name that is taken",
      `import { defineModel } from "aftershock";
       export default defineModel({ name: "hawkes", title: "", summary: "", fit() {}, restore() {} });`,
      /model "hawkes" exists already/,
    ],
  ])("names a plug-in with %s", async (_, source, reason) => {
    const { code, stderr } = await startCommand(["models", "--plugin", write("broken.mjs", source)]).ended;
    expect(code).toBe(2);
    expect(stderr).toContain("broken.mjs cannot be loaded");
    expect(stderr).toMatch(reason);
  });
});

describe("on a server", () => {
  const plugins = ["--plugin", gamma, "--plugin", threeKinds];
  let server: TestServer;
  let worker: CommandProcess | undefined;
  let session: Session;
  let projectId: string;
  let datasetId: string;

  async function replaceWorker(args: string[]): Promise<void> {
    await worker?.stop();
    worker = startCommand(["worker", "--engine", "embedded", "--data-dir", server.dataDir, "--json", ...args]);
    await worker.printed();
  }

  async function fitRun<Value>(request: object, fields = ""): Promise<Value & { id: string; error: string | null }> {
    return session.ended<Value>("run", await session.mutate("startRun", { datasetId, ...request }, "run"), fields);
  }

  beforeAll(async () => {
    server = await startTestServer({ args: ["--engine", "embedded", "--no-worker", ...plugins] });
    const { token, teamId } = await server.addUser("ada@example.org");
    session = new Session(server.url, token);
    await replaceWorker([]);
    projectId = await session.mutate("createProject", { teamId, name: "Plug-ins" }, "project");
    datasetId = await session.addDataset(projectId, gammaCsv(280));
  });
  afterAll(async () => {
    await worker?.stop();
    await server?.stop();
  });

  it("lists what the operator's plug-ins define", async () => {
    const models = await session.call<{ name: string; objectives: string[] }[]>("{ models { name objectives } }");
    expect(models.slice(-2)).toEqual([
      { name: "gamma-renewal", objectives: ["mle"] },
      { name: "lstm-mixture", objectives: ["mle", "backwards"] },
    ]);
    expect(await session.call("{ objectives { name } }")).toContainEqual({ name: "backwards" });
    expect(await session.call("{ detectors { name } }")).toContainEqual({ name: "fixed" });
  });

  it("fails a run by name on a worker that lacks the plug-in", async () => {
    expect((await fitRun({ model: "gamma-renewal" })).error).toMatch(/no model "gamma-renewal".*--plugin/);
  });

  it("explains and declusters an automatic choice of one Hawkes model", async () => {
    const bursty = await session.addDataset(projectId, burstyCsv(1, 280));
    const run = await fitRun<{ answers: string[]; catalogueUrl: string }>(
      { datasetId: bursty, model: "auto", options: { mixture: false } },
      "answers catalogueUrl influenceByMark { events }",
    );
    expect(run).toMatchObject({ answers: expect.arrayContaining(["explain"]), influenceByMark: { events: 280 } });
    expect((await session.download(run.catalogueUrl)).trim().split("\n")).toHaveLength(281);
  });

  describe("whose worker has the plug-ins", () => {
    beforeAll(() => replaceWorker(plugins));

    it("fits in a job process, and predicts in the API's", async () => {
      const run = await fitRun<Fit>({ model: "gamma-renewal" }, "parameters predict { predictions { expectedWait } }");
      const { shape, scale } = run.parameters;
      expect(run).toMatchObject({ predict: { predictions: [{ expectedWait: expect.closeTo(shape * scale, 2) }] } });
    });

    it("trains a network by a plug-in's objective", async () => {
      const score = async (objective: string): Promise<number> => {
        const request = { model: "lstm-mixture", objective, options: { epochs: 2, minSteps: 8, chunkLength: 16 } };
        return (await fitRun<{ testLogLikelihood: number }>(request, "testLogLikelihood")).testLogLikelihood;
      };
      expect(await score("backwards")).toBeLessThan((await score("mle")) - 0.05);
    });

    it("searches with a plug-in's detector, and refuses a change that it cannot describe", async () => {
      const search = async (at: number): Promise<unknown> => {
        const id = await session.mutate(
          "startChangePointSearch",
          { datasetId, method: "fixed", options: { at } },
          "job",
        );
        return session.ended("job", id, "changePointSearch { changePoints { index } }");
      };
      expect(await search(120)).toMatchObject({ changePointSearch: { changePoints: [{ index: 120 }] } });
      expect(await search(280)).toMatchObject({ error: expect.stringContaining("fixed put a change at event 280") });
    });
  });
});
