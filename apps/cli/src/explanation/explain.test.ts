import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { readData } from "@aftershock/events";
import { type Explanation, fit, saveModel } from "@aftershock/inference";
import type { HawkesValues } from "@aftershock/models";
import { afterAll, beforeAll, expect, it } from "vitest";
import { burstyTimes } from "../testing/bursty-events";
import { startCommand } from "../testing/command-process";

const folder = mkdtempSync(join(tmpdir(), "aftershock-explain-"));
const [data, modelFile, catalogue] = ["events.csv", "hawkes.safetensors", "catalogue.csv"].map((name) =>
  join(folder, name),
);
const explain = (...flags: string[]) => startCommand(["explain", modelFile, data, ...flags]);

let ratio: number;
beforeAll(async () => {
  const rows = ["north", "south"].flatMap((name, seed) => burstyTimes(seed, 200).map((time) => `${name},${time}`));
  writeFileSync(data, ["sequence,time", ...rows].join("\n"));
  const { model, summary } = await fit({ train: (await readData(data)).log }, { model: "hawkes" });
  writeFileSync(modelFile, saveModel(model));
  [[ratio]] = (summary.parameters as unknown as HawkesValues<number>).branching;
});
afterAll(() => rmSync(folder, { recursive: true }));

it("prints each event's lifetime influence, with the views asked for", async () => {
  const flags = ["--sequence-id", "south", "--limit", "50", "--event", "20", "--without", "18,19", "--json"];
  const { sequence, events, attribution, group } = await explain(...flags).printed<Explanation>();
  expect([sequence, events.length, group?.size, attribution?.sources[0].index]).toEqual(["south", 50, 2, 19]);
  expect(events[0]).toMatchObject({ index: 0, lifetimeInfluence: expect.closeTo(ratio, 6), backgroundProbability: 1 });
});

it("says that it describes the model, and which sequence it took", async () => {
  const { stdout, stderr } = await explain().ended;
  expect(stdout).toMatch(/Lifetime influence[\s\S]*no evidence of causes/);
  expect(stderr).toMatch(/sequence "north" of 2/);
});

it("writes the declustered catalogue of all sequences", async () => {
  expect(await explain("--decluster", catalogue, "--json").printed()).toEqual({ events: 400, out: catalogue });
  expect(readFileSync(catalogue, "utf8").trim().split("\n")).toHaveLength(401);
});

it("does not write the catalogue over the data", async () => {
  expect(await explain("--decluster", data).ended).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/is the data/),
  });
});

it("refuses flags that do not go together", async () => {
  expect(await explain("--by-mark", "--event", "3").ended).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/Give one alone/),
  });
});
