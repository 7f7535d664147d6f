import { splitData } from "@aftershock/events";
import { describe, expect, it } from "vitest";
import { compareScores, hasInterval } from "../evaluation/compare";
import { evaluate } from "../evaluation/evaluate";
import { predict } from "../prediction/predict";
import { logOfTimes, poissonTimes } from "../testing/poisson-logs";
import { fit } from "./fit";
import { loadModel, saveModel } from "./model-file";

const times = [...poissonTimes(1, 0, 100), ...poissonTimes(3, 100, 120)];
const log = logOfTimes([times], undefined, ["old", "new"], (time) => Number(time > 115));

describe("a refit", () => {
  it("keeps the held-out scores, and saves the model of all events", async () => {
    const plain = await fit(log, { model: "hawkes" });
    const whole = await fit(log, { model: "hawkes", split: "100" });
    for (const data of [log, splitData({ log })]) {
      const { summary } = await fit(data, { model: "hawkes", refit: true });
      expect(summary.metrics).toEqual(plain.summary.metrics);
      expect(summary).toMatchObject({ trainedUntil: times.at(-1), refit: { events: times.length - 1 } });
      expect(summary.parameters?.spectralRadius).toBeCloseTo(Number(whole.summary.parameters?.spectralRadius), 2);
    }
    expect(plain.summary.trainedUntil).toBeLessThan(110);
  });

  it.each([
    { model: "auto", options: {} },
    { model: "marked-lnm", options: { epochs: 6, width: 8, minSteps: 4, learningRate: 0.05 } },
  ])("teaches $model a mark that came late", async (request) => {
    const chances: number[] = [];
    for (const refit of [false, true]) {
      const { model } = await fit(log, { ...request, refit });
      chances.push(predict(model, log).predictions[0].marks[1].probability);
      model.process.dispose();
    }
    expect(chances[1]).toBeGreaterThan(Math.max(0.05, 3 * chances[0]));
  });

  it("is known to have seen its own events, and no others", async () => {
    const model = await loadModel(saveModel((await fit(log, { model: "poisson", refit: true })).model));
    const other = logOfTimes([poissonTimes(1, 0, 120, 2)], undefined, log.marks);
    expect((await evaluate(model, splitData({ log }).test ?? log)).warnings.join()).toMatch(/has seen these events/);
    expect((await evaluate(model, other)).warnings).toEqual([]);
  });
});

it("predicts the next event of an exact schedule", async () => {
  const weekly = logOfTimes([Array.from({ length: 40 }, (_, week) => 19_000.375 + 7 * week)], {
    kind: "date",
    unit: "day",
  });
  const { quantiles } = predict((await fit(weekly)).model, weekly).predictions[0];
  expect([quantiles[0.05], quantiles[0.95]]).toEqual([expect.closeTo(7, 0.7), expect.closeTo(7, 0.7)]);
});

it("gives a comparison of one block no interval", () => {
  const scores = (logLikelihood: number) => ({ fingerprint: "same", events: [1], logLikelihood: [logLikelihood] });
  const comparison = compareScores(scores(1), scores(0));
  expect(comparison).toMatchObject({ better: "neither", interval: { lower: -Infinity, upper: Infinity } });
  expect(hasInterval(comparison)).toBe(false);
});
