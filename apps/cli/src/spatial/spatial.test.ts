import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { productPath } from "@aftershock/base/installation";
import { readData } from "@aftershock/events";
import { type FittedModel, fit, sampleEvents, samplesToGeoJson, saveModel } from "@aftershock/inference";
import { afterAll, beforeAll, expect, it } from "vitest";
import { startCommand } from "../testing/command-process";

const data = productPath("examples/data/earthquakes.csv");
let folder: string;
let model: FittedModel;
beforeAll(async () => {
  folder = await mkdtemp(join(tmpdir(), "aftershock-sample-"));
  ({ model } = await fit(await readData(data), { model: "kde", options: { window: 16 } }));
  await writeFile(join(folder, "kde.safetensors"), saveModel(model));
});
afterAll(() => rm(folder, { recursive: true }));

it("writes the map that the library draws, and prints what really happened", async () => {
  const out = join(folder, "map.geojson");
  const flags = [
    "--at",
    "2018-02-06T00:00",
    "--horizon",
    "3h",
    "--samples",
    "50",
    "--seed",
    "3",
    "--out",
    out,
    "--json",
  ];
  const printed = await startCommand(["sample", join(folder, "kde.safetensors"), data, ...flags]).printed();
  const happened = (await readFile(data, "utf8")).split("\n").filter((line) => /^2018-02-06T0[0-2]/.test(line));
  expect(printed).toMatchObject({
    model: "kde",
    to: expect.stringMatching(/^2018-02-06T03:00:00/),
    observedCount: happened.length,
  });

  const request = { at: Date.UTC(2018, 1, 6) / 86_400_000, horizon: 0.125, samples: 50, seed: 3 };
  const drawn = await sampleEvents(model, (await readData(data)).log, request);
  expect(await readFile(out, "utf8")).toBe(samplesToGeoJson(drawn, "grid"));
});

it("refuses to denoise with a model that does not diffuse", async () => {
  const { code, stderr } = await startCommand(["denoise", join(folder, "kde.safetensors"), data]).ended;
  expect([code, stderr]).toEqual([2, expect.stringContaining("Only dstpp")]);
});
