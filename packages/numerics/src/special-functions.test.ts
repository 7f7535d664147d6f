import { describe, expect, it } from "vitest";
import { findRoot } from "./roots";
import { erfc, logGamma, logNormalCdf, logSumExp, normalCdf, normalQuantile } from "./special-functions";

describe("special functions", () => {
  it.each([
    [-1, 1.842700792949715],
    [0, 1],
    [0.5, 0.4795001221869535],
    [3, 2.209049699858544e-5],
    [10, 2.088487583762545e-45],
  ])("gives erfc(%d) to twelve digits", (x, expected) => {
    expect(erfc(x) / expected).toBeCloseTo(1, 11);
  });

  it("follows Mills's ratio where the normal tail underflows", () => {
    const z = 100;
    const expected = -(z * z) / 2 - Math.log(z * Math.sqrt(2 * Math.PI)) + Math.log(1 - 1 / z ** 2 + 3 / z ** 4);
    expect(logNormalCdf(-z)).toBeCloseTo(expected, 8);
  });

  it.each([1e-300, 1e-9, 0.025, 0.5, 0.9])("inverts the normal distribution at %d", (probability) => {
    expect(normalCdf(normalQuantile(probability)) / probability).toBeCloseTo(1, 9);
  });

  it("gives the logs of factorials and of √π", () => {
    expect(logGamma(11)).toBeCloseTo(Math.log(3_628_800), 12);
    expect(logGamma(0.5)).toBeCloseTo(Math.log(Math.PI) / 2, 12);
  });

  it("adds numbers whose exponentials overflow", () => {
    expect(logSumExp([1000, 1000, -Infinity])).toBeCloseTo(1000 + Math.LN2, 12);
  });
});

it("finds the root of a function on which false position stalls", () => {
  expect(findRoot((x) => x ** 15 - 0.5, 0, 4)).toBeCloseTo(0.5 ** (1 / 15), 8);
});
