import { Random } from "@aftershock/base";
import { expect, it } from "vitest";
import { criticalKsStatistic, quantileOfSorted, spearman, uniformityTest } from "./statistics";

it("gives tied values their mean rank in Spearman's correlation", () => {
  expect(spearman([1, 5, 25, 125], [4, 3, 2, 1])).toBeCloseTo(-1, 12);
  // Centred ranks are (−1.5, 0, 0, 1.5) and (−1.5, −0.5, 0.5, 1.5).
  expect(spearman([1, 2, 2, 3], [1, 2, 3, 4])).toBeCloseTo(4.5 / Math.sqrt(4.5 * 5), 12);
});

it("interpolates quantiles", () => {
  expect([0, 0.25, 1].map((level) => quantileOfSorted([10, 20, 40], level))).toEqual([10, 15, 40]);
});

it("rejects uniform samples one time in twenty", () => {
  const random = new Random(1);
  const tests = Array.from({ length: 4000 }, () =>
    uniformityTest(Float64Array.from({ length: 25 }, () => random.uniform()).sort()),
  );
  const rejected = tests.filter(({ pValue }) => pValue < 0.05).length;
  expect(Math.abs(rejected / tests.length - 0.05)).toBeLessThan(0.01);
  expect(tests.filter(({ statistic }) => statistic > criticalKsStatistic(25)).length).toBeCloseTo(rejected, -1);
});
