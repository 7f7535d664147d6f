import { Random } from "@aftershock/base";
import type { EventLog } from "@aftershock/events";
import { compareScores, evaluate, type FitResult, fit, predict } from "@aftershock/inference";
import { afterAll, beforeAll, expect, it } from "vitest";

/** The wait after "quick" is log-normal with the median 0.2, and after "slow" with the median 2. */
const MEDIANS = [0.2, 2];
const DEVIATION = 0.4;

const random = new Random(1);
const log: EventLog = {
  sequences: Array.from({ length: 150 }, (_, id) => {
    const marks = Int32Array.from({ length: 20 }, () => Number(random.uniform() < 0.5));
    const times = new Float64Array(marks.length);
    for (let event = 1; event < times.length; event++) {
      times[event] = times[event - 1] + MEDIANS[marks[event - 1]] * Math.exp(DEVIATION * random.normal());
    }
    return { id: String(id), times, marks };
  }),
  marks: ["quick", "slow"],
  clock: { kind: "number" },
};

let result: FitResult;
const validations: (number | undefined)[] = [];
beforeAll(async () => {
  const request = { model: "wgan", options: { width: 16 } };
  result = await fit(log, request, { onEpoch: (report) => void validations.push(report.validationLogLikelihood) });
});
afterAll(() => result?.model.process.dispose());

it("learns the middle and the spread of each history's wait", () => {
  const { predictions } = predict(result.model, log, {
    sequences: ["140", "141", "142", "143"],
    levels: [0.16, 0.5, 0.84],
  });
  for (const { sequence, quantiles } of predictions) {
    const median = MEDIANS[Number(log.sequences[Number(sequence)].marks.at(-1))];
    expect(Math.abs(Math.log(quantiles["0.5"] / median))).toBeLessThan(0.25);
    expect(Math.abs(Math.log(quantiles["0.84"] / quantiles["0.16"]) / 2 - DEVIATION)).toBeLessThan(0.2);
  }
});

it("is scored by its errors, and by no likelihood", async () => {
  const { metrics, baseline, gain, scores } = result.summary;
  expect(metrics.test?.rmse).toBeLessThan(0.7 * Number(baseline.test?.rmse));
  expect(JSON.stringify([metrics, gain, scores])).not.toMatch(/likelihood/i);
  expect(new Set(validations)).toEqual(new Set([undefined]));
  const evaluation = await evaluate(result.model, log);
  expect(() => compareScores(evaluation.scores, evaluation.scores)).toThrow(/no likelihood/);
  await expect(evaluate(result.model, log, { byEvent: true })).rejects.toThrow(/no likelihood/);
});
