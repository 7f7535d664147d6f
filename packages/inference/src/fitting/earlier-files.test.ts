import { readdirSync, readFileSync } from "node:fs";
import { burstyLog, splitInOrder } from "@aftershock/models/testing";
import { logLikelihood, modelRegistry } from "@aftershock/process";
import { expect, it } from "vitest";
import { withInputs } from "../model-laws/sample-logs";
import { loadModel } from "./model-file";
import { FORMAT_VERSION } from "./state-file";

const read = (file: string): Buffer => readFileSync(new URL(`fixtures/${file}`, import.meta.url));
const scoreFiles = readdirSync(new URL("fixtures", import.meta.url)).filter((file) => /^scores.*\.json$/.test(file));
const scores: Record<string, number> = Object.assign(
  {},
  ...scoreFiles.map((file) => JSON.parse(read(file).toString())),
);
const { test } = splitInOrder(burstyLog(12, 18));
const described = splitInOrder(withInputs(burstyLog(12, 18))).test;

it.each(Object.entries(scores))("%s still opens, and scores as it did when it was written", async (file, score) => {
  const model = await loadModel(read(file));
  expect(logLikelihood(model, model.covariates ? described : test)).toBeCloseTo(score, 3);
  model.process.dispose();
});

it("has a file of the current format for every model (fixtures/record.ts adds one)", () => {
  const wanted = modelRegistry.all().map(({ name }) => `${name}.v${FORMAT_VERSION}.safetensors`);
  expect(Object.keys(scores)).toEqual(expect.arrayContaining(wanted));
});
