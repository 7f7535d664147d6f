import { expect, it } from "vitest";
import { standardDeviation } from "./statistics";
import { pairedTTest } from "./t-test";

it.each([
  [1, 12.706],
  [2, 4.303],
  [3, 3.182],
  [4, 2.776],
  [9, 2.262],
  [30, 2.042],
])("gives 0.05 at the tabulated critical value for %i degrees of freedom", (freedom, critical) => {
  const centred = Array.from({ length: freedom + 1 }, (_, index) => index - freedom / 2);
  const shift = (critical * standardDeviation(centred)) / Math.sqrt(freedom + 1);
  expect(pairedTTest(centred.map((value) => value - shift))).toBeCloseTo(0.05, 3);
});

it("is sure of a constant difference, unless that is 0", () => {
  expect([pairedTTest([2, 2, 2]), pairedTTest([0, 0])]).toEqual([0, 1]);
});
