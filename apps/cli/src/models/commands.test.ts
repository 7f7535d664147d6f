import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, it } from "vitest";
import { startCommand } from "../testing/command-process";

const folder = mkdtempSync(join(tmpdir(), "aftershock-models-"));
const [data, hawkes, poisson] = ["events.csv", "hawkes.safetensors", "poisson.safetensors"].map((name) =>
  join(folder, name),
);
const truth = ["--set", "baseline=[0.2,0.3]", "--set", "branching=[[0.5,0.1],[0.2,0.3]]", "--set", "decay=3"];
const json = (...args: string[]): Promise<Record<string, unknown>> => startCommand([...args, "--json"]).printed();

let fitted: Record<string, unknown>;
beforeAll(async () => {
  await json("simulate", "hawkes", ...truth, "--events", "6000", "--out", data);
  [fitted] = await Promise.all([
    json("fit", data, "--model", "hawkes", "--out", hawkes),
    json("fit", data, "--model", "poisson", "--out", poisson),
  ]);
});
afterAll(() => rmSync(folder, { recursive: true }));

const near = (value: number): unknown => expect.closeTo(value, 1);

it("recovers the parameters that were simulated, and scores the saved model as the fit did", async () => {
  expect(fitted).toMatchObject({
    model: "hawkes",
    marks: ["0", "1"],
    parameters: { baseline: [0.2, 0.3].map(near), branching: [[0.5, 0.1].map(near), [0.2, 0.3].map(near)] },
  });
  const { events, logLikelihood, rmse, fidelity } = await json(
    "evaluate",
    hawkes,
    data,
    "--part",
    "test",
    "--truth",
    "hawkes",
    ...truth,
  );
  expect(fitted).toMatchObject({ metrics: { test: { events, logLikelihood, rmse } } });
  expect(fidelity).toMatchObject({ spearman: expect.closeTo(1, 2), logLikelihoodGap: near(0) });
});

it("finds that it beats a Poisson process", async () => {
  expect(await json("compare", poisson, hawkes, data, "--part", "test")).toMatchObject({ better: "second" });
});

it("predicts the background rate after a long quiet time, and forecasts the long-run one", async () => {
  const [predicted, forecast] = await Promise.all([
    json("predict", hawkes, data, "--elapsed", "100"),
    json("forecast", hawkes, data, "--horizon", "40", "--samples", "300"),
  ]);
  expect(predicted).toMatchObject({
    predictions: [
      { expectedWait: expect.closeTo(2, 0.5), marks: [{ mark: "0", probability: near(0.4) }, { mark: "1" }] },
    ],
  });
  // The stationary rate is the sum of (I − branching)⁻¹ · baseline, which is 0.36 / 0.33.
  expect(forecast).toMatchObject({ forecasts: [{ count: { mean: expect.closeTo((40 * 0.36) / 0.33, -1) } }] });
});

it.each([
  [["fit", data, "--model", "hhp", "--set", "epoch=3"], /Did you mean "epochs"/],
  [["fit", data, "--model", "poisson", "--checkpoint", hawkes], /is not a checkpoint/],
  [["predict", data, hawkes], /events\.csv .*fit --out/],
])("explains bad input, and leaves the files alone (%#)", async (args, message) => {
  const before = readFileSync(hawkes);
  const { code, stderr } = await startCommand(args).ended;
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(readFileSync(hawkes)).toEqual(before);
});
