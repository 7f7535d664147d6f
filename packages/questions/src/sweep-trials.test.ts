import { expect, test } from "vitest";
import { planTrials, type Search } from "./sweep-trials";

test("a grid has every combination once for each seed", () => {
  const dimensions = [
    { name: "width", values: [8, 16] },
    { name: "batchSize", values: [4, 32, 4] },
  ];
  const trials = planTrials("rmtpp", { strategy: "grid", dimensions, seeds: [1, 2] });
  expect(trials.map(({ options, seed }) => [options.width, options.batchSize, seed].join())).toEqual([
    "8,4,1",
    "8,32,1",
    "16,4,1",
    "16,32,1",
    "8,4,2",
    "8,32,2",
    "16,4,2",
    "16,32,2",
  ]);
});

test("random draws follow their seed, keep whole numbers whole, and spread evenly in the logarithm", () => {
  const dimensions = [
    { name: "learningRate", min: 1e-5, max: 1e-1, log: true },
    { name: "width", min: 2, max: 4 },
  ];
  const search: Search = { strategy: "random", dimensions, seeds: [0], draws: 200, searchSeed: 7 };
  const trials = planTrials("rmtpp", search);
  expect(planTrials("rmtpp", search)).toEqual(trials);
  expect(planTrials("rmtpp", { ...search, searchSeed: 8 })).not.toEqual(trials);
  expect(new Set(trials.map(({ options }) => options.width))).toEqual(new Set([2, 3, 4]));
  const pooled = Array.from({ length: 20 }, (_, searchSeed) => planTrials("rmtpp", { ...search, searchSeed })).flat();
  const belowMiddle = pooled.filter(({ options }) => Number(options.learningRate) < 1e-3).length / pooled.length;
  expect(Math.abs(belowMiddle - 0.5)).toBeLessThan(0.03);
});

test.each<[Partial<Search>, RegExp]>([
  [{ dimensions: [{ name: "width", min: 1, max: 2 }] }, /grid needs a list/],
  [{ dimensions: [{ name: "width" }] }, /either values, or a min and a max/],
  [{ dimensions: [{ name: "width", values: [] }] }, /either values/],
  [{ strategy: "random", dimensions: [{ name: "width", min: 0, max: 2, log: true }] }, /above 0/],
  [{ strategy: "random", draws: 1e9 }, /from 1 to 200 trials/],
  [
    { dimensions: "abcdefghijklmnopqrst".split("").map((name) => ({ name, values: [1, 2, 3] })) },
    /from 1 to 200 trials/,
  ],
  [{ seeds: [] }, /at least one seed/],
])("an impossible search is refused before any trial is made: %#", (search, message) => {
  expect(() => planTrials("rmtpp", { strategy: "grid", dimensions: [], seeds: [0], ...search })).toThrow(message);
});
