import { Random } from "@aftershock/base";
import { logGamma, normalCdf, uniformityTest } from "@aftershock/numerics";
import { describe, expect, it } from "vitest";
import type { NextEventLaw } from "../point-process";
import { compensatorOf } from "./compensator";
import { FOR_ANSWERS, momentsOf, profilesOf } from "./moments";
import { drawNext } from "./sampling";

const ONE = { marks: ["a"], meanGap: 1 };
const TWO = { marks: ["a", "b"], meanGap: 1 };

function lawOf(rates: (wait: number) => number[], compensator?: (wait: number) => number): NextEventLaw {
  return {
    size: 1,
    intensity: ({ waits }) => Float64Array.from([...waits].flatMap(rates)),
    compensator: compensator && (({ waits }) => waits.map(compensator)),
  };
}

const at = (...waits: number[]) => ({ rows: new Int32Array(waits.length), waits: Float64Array.from(waits) });
const weibull = (shape: number): NextEventLaw => lawOf((t) => [shape * t ** (shape - 1)]);

/** A mark of probability 0.02 whose mean wait is 10, beside one whose mean wait is 1. */
const slowRareMark = lawOf((t) => {
  const rare = 1 / (1 + 49 * Math.exp(-0.9 * t));
  return [1 - rare, rare / 10];
});

describe("the compensator", () => {
  it.each<[string, (t: number) => number, (t: number) => number]>([
    [
      "a spike a million times faster than the mean gap",
      (t) => 0.5 + 1e6 * Math.exp(-1e6 * t),
      (t) => 0.5 * t - Math.expm1(-1e6 * t),
    ],
    ["a power law", (t) => (t + 1e-4) ** -1.1, (t) => 10 * (1e-4 ** -0.1 - (t + 1e-4) ** -0.1)],
    ["a rate that oscillates", (t) => 1 + Math.sin(5 * t), (t) => t + (1 - Math.cos(5 * t)) / 5],
    ["a rate that is infinite at zero", (t) => 0.5 / Math.sqrt(t), Math.sqrt],
  ])("converges for %s", (_, rate, exact) => {
    const waits = [0, 0.001, 1, 30];
    compensatorOf(
      lawOf((t) => [rate(t)]),
      at(...waits),
      ONE,
    ).forEach((value, query) => {
      expect(Math.abs(value - exact(waits[query]))).toBeLessThan(1e-4 * (1 + exact(waits[query])));
    });
  });
});

describe("the moments", () => {
  it.each([0.5, 1, 3, 40])("match those of a Weibull wait of shape %d", (shape) => {
    const { expectedWaits, lostMass } = momentsOf(weibull(shape), ONE);
    expect(expectedWaits[0] / Math.exp(logGamma(1 + 1 / shape))).toBeCloseTo(1, 2);
    expect(lostMass[0]).toBe(0);
  });

  it("find a rare mark that waits ten times longer", () => {
    const { probabilities, meanWaits } = momentsOf(slowRareMark, TWO, FOR_ANSWERS);
    expect(probabilities[1]).toBeCloseTo(0.02, 5);
    expect(meanWaits[0]).toBeCloseTo(1, 4);
    expect(meanWaits[1]).toBeCloseTo(10, 3);
  });

  it("come out the same from a closed-form tail", () => {
    const tail: NextEventLaw["tail"] = ({ waits }) =>
      Float64Array.from([...waits].flatMap((t) => [0.98 * Math.exp(-t), 0.02 * Math.exp(-t / 10)]));
    const { probabilities, meanWaits } = momentsOf({ ...slowRareMark, tail }, TWO);
    expect(probabilities[1]).toBeCloseTo(0.02, 9);
    expect(meanWaits[1]).toBeCloseTo(10, 1);
  });

  it("report the mass that a fading intensity loses, and keep the wait finite", () => {
    const { lostMass, expectedWaits, probabilities } = momentsOf(
      lawOf((t) => [Math.exp(-t)]),
      ONE,
    );
    expect(lostMass[0]).toBeCloseTo(Math.exp(-1), 4);
    // ∫ (S − S(∞)) dt = (Ei(1) − γ) / e
    expect(expectedWaits[0]).toBeCloseTo(1.3179021515 / (Math.E - 1), 3);
    expect(probabilities[0]).toBe(1);
  });

  it("survive an intensity that overflows", () => {
    const { expectedWaits, lostMass } = momentsOf(
      lawOf((t) => [Math.exp(2000 * (t - 1))]),
      ONE,
    );
    expect(expectedWaits[0]).toBeCloseTo(1 + (Math.log(2000) - 0.5772) / 2000, 4);
    expect(lostMass[0]).toBe(0);
  });

  it("do not step over a narrow bump that a closed-form compensator reveals", () => {
    const bump = (t: number): number => Math.exp(-(((t - 0.37) / 0.002) ** 2) / 2) / (0.002 * Math.sqrt(2 * Math.PI));
    const law = lawOf(
      (t) => [1, bump(t)],
      (t) => t + normalCdf((t - 0.37) / 0.002),
    );
    expect(momentsOf(law, TWO).probabilities[1]).toBeCloseTo(Math.exp(-0.37) * (1 - Math.exp(-1)), 2);
  });
});

describe("the profile of the wait", () => {
  it("gives each mark's quantiles, and the mean below a cut", () => {
    const [profile] = profilesOf(slowRareMark, at(0), TWO).profiles;
    expect(profile.quantiles([0.5], 0)[0]).toBeCloseTo(Math.LN2, 3);
    expect(profile.quantiles([0.95], 1)[0]).toBeCloseTo(10 * Math.log(20), 1);
    expect(profile.meanBelow(0.9, 0)).toBeCloseTo((0.9 - 0.1 * Math.log(10)) / 0.9, 3);
  });

  it("shifts towards the slow mark after a quiet time", () => {
    const { probabilities, meanWaits } = profilesOf(slowRareMark, at(5), TWO);
    expect(probabilities[1]).toBeCloseTo(1 / (1 + 49 * Math.exp(-4.5)), 4);
    expect(meanWaits[1]).toBeCloseTo(10, 2);
  });
});

it("samples by inversion after a quiet time, and drops draws beyond their limit", () => {
  const from = { rows: new Int32Array(3000), waits: new Float64Array(3000).fill(0.5) };
  const { waits } = drawNext(
    weibull(2),
    from,
    from.waits.map(() => 1),
    new Random(2),
    ONE,
  );
  const reach = -Math.expm1(0.25 - 2.25);
  expect(waits.length / 3000).toBeCloseTo(reach, 1);
  expect(uniformityTest(waits.map((t) => -Math.expm1(0.25 - t * t) / reach).sort()).pValue).toBeGreaterThan(0.01);
});
