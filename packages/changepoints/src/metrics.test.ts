import { expect, test } from "vitest";
import { areaUnderCurve, normalisedAverageError } from "./metrics";

test("NAE pairs changes in order and divides by the span", () => {
  expect(normalisedAverageError([10, 50], [54, 8], 100)).toBeCloseTo(0.03);
  expect(() => normalisedAverageError([10], [], 100)).toThrow(/1 are true and 0 were found/);
});

test("AUC is 1 for a peak at the change, 0 for a dip and one half for a flat curve", () => {
  const curve = (score: (time: number) => number) =>
    Array.from({ length: 21 }, (_, time) => ({ time, score: score(time) }));
  const area = (sign: number) =>
    areaUnderCurve(
      curve((time) => sign * Math.abs(time - 7)),
      [7],
      1,
    );
  expect([area(-1), area(1), area(0)]).toEqual([1, 0, 0.5]);
});
