import { Random } from "@aftershock/base";
import type { EventLog } from "@aftershock/events";
import { simulateProcess } from "@aftershock/inference";
import { mean } from "@aftershock/numerics";
import type { ObjectiveName, PointProcess } from "@aftershock/process";
import { describe, expect, it } from "vitest";
import type { HawkesValues } from "../classical";
import { slopeOf } from "../classical/testing/finite-differences";
import { fitDirectly } from "../classical/testing/fit-directly";
import { boundaryWeight, noisyWaits, SCORE_WEIGHTS } from ".";

const CASES = {
  "sine-poisson": { model: "poisson", options: { basis: "sine" } },
  "exponential-hawkes": { model: "hawkes", options: { timescale: 0.2 } },
  "gaussian-hawkes": { model: "hawkes", options: { kernel: "gaussian" } },
  "half-sine-hawkes": { model: "hawkes", options: { kernel: "half-sine", timescale: Math.PI } },
};
type CaseName = keyof typeof CASES;

function valuesOf({ parameters = {} }: PointProcess): number[] {
  const { baseline = [], branching = [], deviation = [], coefficients = [] } = parameters;
  return [baseline, branching, deviation, coefficients].flat(2) as number[];
}

/** The mean absolute error of the parameters. */
async function errorOf(
  name: CaseName,
  objective: ObjectiveName,
  sequences: number,
  more = {},
  seed = 0,
): Promise<number> {
  const { log, truth } = await simulateProcess(name, {}, { sequences, seed });
  const { process } = await fitDirectly(CASES[name].model, log, { ...CASES[name].options, ...more }, { objective });
  const wanted = valuesOf(truth.process);
  return mean(valuesOf(process).map((value, index) => Math.abs(value - wanted[index])));
}

describe.each(SCORE_WEIGHTS)("the %s weight", (kind) => {
  it("vanishes at both ends, and has the slope that finite differences give", () => {
    expect([boundaryWeight(kind, 0, 3, 5).value, boundaryWeight(kind, 3, 0, 5).value]).toEqual([0, 0]);
    for (const [before, after] of [
      [0.4, 2],
      [2, 0.7],
      [1.5, Infinity],
    ]) {
      const slope = slopeOf((shift) => boundaryWeight(kind, before + shift, after - shift, 5).value);
      expect(boundaryWeight(kind, before, after, 5).slope).toBeCloseTo(slope, 7);
    }
  });

  it("recovers a Hawkes process", async () => {
    expect(await errorOf("exponential-hawkes", "wsm", 500, { scoreWeight: kind })).toBeLessThan(0.05);
  });
});

describe("score matching on the processes of Cao et al.", () => {
  it.each([
    ["sine-poisson", 1000, 0.2],
    ["exponential-hawkes", 300, 0.05],
    ["gaussian-hawkes", 150, 0.12],
    ["half-sine-hawkes", 150, 0.15],
  ] as const)("finds %s with weights, and fails without", async (name, sequences, bound) => {
    expect(await errorOf(name, "wsm", sequences)).toBeLessThan(bound);
    expect(await errorOf(name, "sm", sequences, { iterations: 12 })).toBeGreaterThan(2.5 * bound);
  });

  it.each(["sine-poisson", "exponential-hawkes"] as const)("errs less on %s as data grows", async (name) => {
    const meanError = async (sequences: number): Promise<number> =>
      mean(await Promise.all([1, 2, 3, 4].map((seed) => errorOf(name, "wsm", sequences, {}, seed))));
    expect(await meanError(800)).toBeLessThan(0.5 * (await meanError(20)));
  });

  it("comes near the truth by denoising, with a bias that grows with the noise", async () => {
    const slight = await errorOf("exponential-hawkes", "dsm", 400, { noise: 0.02 });
    expect(slight).toBeLessThan(0.1);
    expect(await errorOf("exponential-hawkes", "dsm", 400, { noise: 0.2 })).toBeGreaterThan(2 * slight);
    expect(await errorOf("sine-poisson", "dsm", 2000, { noise: 0.3 })).toBeLessThan(0.3);
  });

  it("stays consistent with no window, and says what it did", async () => {
    const { log } = await simulateProcess("hawkes", { decay: 2 }, { sequences: 300, events: 60 });
    const open: EventLog = {
      ...log,
      sequences: log.sequences.map((sequence) => ({ ...sequence, window: { start: 0 } })),
    };
    const { process, warnings } = await fitDirectly("hawkes", open, {}, { objective: "wsm" });
    const { baseline, branching } = process.parameters as unknown as HawkesValues<number>;
    expect([baseline[0], branching[0][0]]).toEqual([expect.closeTo(0.5, 1), expect.closeTo(0.5, 1)]);
    expect(warnings).toEqual([expect.stringMatching(/no observation window.*D\.1/)]);
  });

  it("warns that plain score matching is inconsistent", async () => {
    const { log } = await simulateProcess("poisson");
    expect((await fitDirectly("poisson", log, {}, { objective: "sm" })).warnings.join()).toMatch(/inconsistent/);
  });
});

describe("the noise of denoising score matching", () => {
  it("stays inside the interval, and has the score of the reflected density", () => {
    const draws = noisyWaits(0.1, 1, { noise: 0.25, noiseSamples: 200_000 }, new Random(0));
    expect(draws.every(({ wait }) => wait >= 0 && wait <= 1)).toBe(true);
    // Stein's identity, E[f·score] = −E[f′], for an f that vanishes at both ends.
    const byScore = mean(draws.map(({ wait, score }) => wait * (1 - wait) * score));
    expect(byScore).toBeCloseTo(-mean(draws.map(({ wait }) => 1 - 2 * wait)), 1.7);
  });
});
