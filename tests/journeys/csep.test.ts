import { execFile } from "node:child_process";
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { productPath } from "@aftershock/base/installation";
import { startCommand } from "@aftershock/cli/testing";
import type { BacktestResult } from "@aftershock/questions/backtest/schema";
import type { SampleResult } from "@aftershock/questions/sample/schema";
import { afterAll, beforeAll, expect, it } from "vitest";
import { pythonWith } from "../clients/python-environment";

const ORIGIN = "2018-02-05T00:00:00Z";
const CALIFORNIA = ["longitude>-125", "longitude<-114", "latitude>32", "latitude<42"].flatMap((rule) => [
  "--where",
  rule,
]);
const data = [productPath("examples/data/earthquakes.csv"), ...CALIFORNIA];
const request = ["--at", ORIGIN, "--samples", "250", "--cell-size", "0.5", "--json"];

let folder: string;
let python: string;
const inFolder = (name: string): string => join(folder, name);
beforeAll(async () => {
  folder = await mkdtemp(join(tmpdir(), "aftershock-csep-"));
  python = await pythonWith(productPath("tests/journeys/csep/requirements.txt"));
  const fitting = [
    "--model",
    "etas",
    "--end",
    ORIGIN,
    "--split",
    "100/0/0",
    "--out",
    inFolder("etas.safetensors"),
    "--json",
  ];
  await startCommand(["fit", ...data, ...fitting]).printed();
}, 900_000);
afterAll(() => rm(folder, { recursive: true }));

async function exported(choices: string[]): Promise<NonNullable<SampleResult["csep"]>> {
  const write = (format: string, file: string) =>
    startCommand([
      "sample",
      inFolder("etas.safetensors"),
      ...data,
      ...request,
      ...choices,
      "--to",
      format,
      "--out",
      inFolder(file),
    ]).printed();
  await write("csep-grid", "grid.dat");
  await write("csep-observed", "observed.csv");
  const { csep } = (await write("csep-catalogues", "catalogues.csv")) as SampleResult;
  if (!csep) throw new Error("The answer has no summary for CSEP.");
  return csep;
}

it.each([
  { name: "many events", choices: ["--horizon", "1d", "--least-magnitude", "1"] },
  { name: "some empty catalogues", choices: ["--horizon", "3h", "--least-magnitude", "1.5"] },
])(
  "pyCSEP loads a forecast of $name and finds the statistics of sample and backtest",
  async ({ choices }) => {
    const csep = await exported(choices);
    await promisify(execFile)(python, [productPath("tests/journeys/csep/run_tests.py"), folder]);
    const theirs = JSON.parse(await readFile(inFolder("pycsep.json"), "utf8"));
    for (const name of ["number", "magnitude", "spatial"] as const) {
      const ours = csep.tests?.[name];
      expect(ours?.statistic, name).toBeCloseTo(theirs.tests[name].statistic, 9);
      expect(ours?.shareAtLeast, name).toBeCloseTo(theirs.tests[name].shareAtLeast, 9);
      expect(ours?.shareAtMost, name).toBeCloseTo(theirs.tests[name].shareAtMost, 9);
    }
    expect(theirs.catalogues).toBe(250);
    expect(theirs.catalogueMean).toBeCloseTo(csep.expectedCount, 9);
    expect(theirs.gridTotal).toBeCloseTo(csep.expectedCount, 3);
    expect(theirs.gridLogLikelihood).toBeGreaterThan(-Infinity);
    expect(theirs.busiestCells[0]).toBe(theirs.busiestCells[1]);

    const tested = await startCommand(["backtest", ...data, "--model", "etas", ...request, ...choices]).printed();
    expect((tested as BacktestResult).models[0].csep).toMatchObject([csep]);
  },
  600_000,
);
