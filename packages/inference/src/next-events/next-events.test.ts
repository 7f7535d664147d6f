import { Random } from "@aftershock/base";
import { mean } from "@aftershock/numerics";
import { createProcess } from "@aftershock/process";
import { expect, it } from "vitest";
import { forecast } from "../forecasting/forecast";
import { simulateProcess } from "../forecasting/simulate-process";
import { countRmse, gapErrors, transportDistance, windowDistance } from "./distances";
import { averageFuture, bestGuess } from "./futures";
import { scoreForecasts } from "./score-forecasts";

function alignByTrial(first: number[], second: number[], cost: number): number {
  if (first.length === 0 || second.length === 0) return cost * (first.length + second.length);
  return Math.min(
    cost + alignByTrial(first.slice(1), second, cost),
    cost + alignByTrial(first, second.slice(1), cost),
    Math.abs(first[0] - second[0]) + alignByTrial(first.slice(1), second.slice(1), cost),
  );
}

it("finds the cheapest alignment that trying them all finds", () => {
  const random = new Random(1);
  const draw = () => Array.from({ length: random.integer(6) }, () => 5 * random.uniform()).sort((a, b) => a - b);
  const unmarked = (times: number[]) => ({ times, marks: times.map(() => 0) });
  for (let trial = 0; trial < 50; trial++) {
    const first = draw();
    const second = draw();
    const tried = mean([0.05, 0.5, 1, 1.5, 2, 3, 4].map((cost) => alignByTrial(first, second, cost)));
    expect(transportDistance(unmarked(first), unmarked(second))).toBeCloseTo(tried, 10);
  }
});

it("gives the distances of a case worked by hand", () => {
  const guess = { times: [1, 4], marks: [0, 0] };
  const truth = { times: [2, 3], marks: [0, 1] };
  expect(transportDistance(guess, truth, [2])).toBe(1 + 2 + 2);
  expect(countRmse(guess, truth, 4)).toBeCloseTo(Math.sqrt(2 / 4));
  expect(gapErrors(guess, truth).rmse).toBeCloseTo(Math.sqrt((1 + 4) / 2));
  expect(gapErrors(guess, truth).smape).toBeCloseTo((200 / 3 + 100) / 2);
  expect(windowDistance([1], [2, 3], 4)).toBe((1 + 1) / 4);
  expect(averageFuture([guess, truth, truth], 2)).toEqual({
    times: [5 / 3, 10 / 3].map((x) => expect.closeTo(x)),
    marks: [0, 1],
  });
});

it("ends the best guess where most futures have ended", () => {
  const futures = [[1], [2, 5], [3]].map((times) => ({ times, marks: times.map(() => 0) }));
  expect(bestGuess(futures, 1).times).toEqual([2]);
});

it("guesses the gamma medians of a Poisson process, and deals its marks by their rates", async () => {
  const { log } = await simulateProcess("poisson", { rates: [1.5, 0.5] }, { events: 20 });
  const result = await forecast(createProcess("poisson", { rates: [1.5, 0.5] }), log, { events: 8, samples: 4000 });
  const [{ from, next = [], paths }] = result.forecasts;
  for (const [index, { time }] of next.entries()) expect(Math.abs(time - from - (index + 0.68) / 2)).toBeLessThan(0.08);
  expect(
    next
      .map(({ mark }) => mark)
      .sort()
      .join(""),
  ).toBe("00000011");
  expect(next[0].mark).toBe("0");
  expect(paths.map(({ times }) => times.length)).toEqual([8, 8, 8, 8, 8]);
  await expect(forecast(createProcess("poisson"), log, {})).rejects.toThrow(/--horizon.*--events/);
});

it("gives the true process its known proper scores, and a wrong one worse", async () => {
  const { log } = await simulateProcess("poisson", { rates: [1, 1] }, { sequences: 500, horizon: 8 });
  const score = (rates: number[]) =>
    scoreForecasts(createProcess("poisson", { rates }), log, { events: 1, horizon: 2 });
  const { nextEvents, window } = await score([1, 1]);
  expect(nextEvents?.metrics.timeCrps).toBeCloseTo(0.25, 1);
  expect(nextEvents?.metrics.markBrier).toBeCloseTo(0.5, 1);
  // A draw from the truth lies twice as far from what came as the CRPS says.
  expect((window?.metrics.windowDistance ?? 0) / (window?.metrics.windowCrps ?? 1)).toBeCloseTo(2, 0);
  const wrong = await score([3, 1]);
  expect(wrong.nextEvents?.metrics.markBrier).toBeGreaterThan(0.57);
  expect(wrong.window?.metrics.windowCrps).toBeGreaterThan(1.5 * (window?.metrics.windowCrps ?? Infinity));
});
