import { type EventLog, sliceEvents } from "@aftershock/events";
import { resolveFitRequest, simulate, simulateProcess } from "@aftershock/inference";
import { mean, standardDeviation } from "@aftershock/numerics";
import type { ModelState } from "@aftershock/process";
import { describe, expect, it } from "vitest";
import { type DirectFit, fitDirectly } from "../testing/fit-directly";
import { Cycle } from "./cycle";
import { HawkesLayout } from "./layout";
import type { HawkesValues } from "./parameters";
import { hawkesProcess } from "./process";

type Fitted = HawkesValues<number> & { standardErrors: HawkesValues<number> };
const parametersOf = ({ process }: DirectFit): Fitted => process.parameters as unknown as Fitted;

const TRUTH = {
  baseline: [0.3, 0.1],
  branching: [
    [0.4, 0.1],
    [0.3, 0.2],
  ],
};

describe("fitting a Hawkes process", () => {
  it.each([
    { kernel: "exponential", shape: { decay: 3 } },
    { kernel: "gaussian", shape: { deviation: 0.5 } },
    { kernel: "half-sine", shape: { width: 2 } },
    { kernel: "power-law", shape: { offset: 0.1, exponent: 1.8 } },
  ])("recovers every parameter of the $kernel kernel within its standard error", async ({ kernel, shape }) => {
    const { log } = await simulateProcess("hawkes", { ...TRUTH, kernel, ...shape }, { events: 8000 });
    const fit = await fitDirectly("hawkes", log, { kernel });
    const fitted = parametersOf(fit);
    expect(fit.warnings).toEqual([]);
    for (const [name, truth] of Object.entries({ ...TRUTH, ...shape })) {
      const [wanted, found, errors] = [{ [name]: truth }, fitted, fitted.standardErrors].map((values) =>
        [Reflect.get(values, name)].flat(2),
      );
      for (const [index, value] of wanted.entries()) {
        expect(Math.abs(found[index] - value), name).toBeLessThan(3.5 * errors[index]);
        expect(errors[index], name).toBeLessThan(0.2 * value);
      }
    }
  });

  it("tells two time scales apart", async () => {
    const { log } = await simulateProcess("hawkes-2", { marks: 1 }, { events: 20_000 });
    const { components = [] } = parametersOf(
      await fitDirectly("hawkes", log, { kernel: "sum-of-exponentials", components: 2 }),
    );
    expect(components.map(({ decay }) => Math.log(decay))).toEqual(
      [20, 1].map((decay) => expect.closeTo(Math.log(decay), 0.5)),
    );
    for (const { branching } of components) expect(branching[0][0]).toBeCloseTo(0.4, 1);
  });

  it("gives standard errors that match the spread over repeated simulations", async () => {
    const fits: Fitted[] = [];
    for (let seed = 0; seed < 60; seed++) {
      const { log } = await simulateProcess("hawkes", { decay: 2 }, { events: 1500, seed });
      fits.push(parametersOf(await fitDirectly("hawkes", log)));
    }
    const picks = [(fit: HawkesValues<number>) => fit.branching[0][0], (fit: HawkesValues<number>) => fit.decay ?? 0];
    for (const pick of picks) {
      const ratio = standardDeviation(fits.map(pick)) / mean(fits.map((fit) => pick(fit.standardErrors)));
      expect(Math.abs(Math.log(ratio))).toBeLessThan(0.25);
    }
  });

  it("sets absent links to exactly 0 under an L1 penalty, and keeps the real ones", async () => {
    const { log } = await simulateProcess(
      "hawkes",
      { baseline: [0.2, 0.2, 0.2, 0.2], branching: 0.5, decay: 2 },
      { events: 8000 },
    );
    const links = async (l1: number): Promise<number[]> =>
      parametersOf(await fitDirectly("hawkes", log, { l1 }))
        .branching.flat()
        .filter((ratio) => ratio > 0);
    expect((await links(0)).length).toBeGreaterThan(4);
    const kept = await links(500);
    expect(kept).toHaveLength(4);
    expect(Math.min(...kept)).toBeGreaterThan(0.3);
  });

  it("finds a weekly rhythm in dates, and does not take it for excitation", async () => {
    const atKnots = [4, 4, 4, 4, 4, 0.5, 0.5];
    const layout = new HawkesLayout("exponential", 1, 1, new Cycle(7, 7, 4));
    const process = hawkesProcess({ layout, point: Float64Array.of(...atKnots, 0.3, Math.log(0.05)) });
    const truth = { process, marks: ["event"], clock: { kind: "date", unit: "day" } as const, meanGap: 0.25 };
    const { log } = await simulate(truth, { start: 19_000, horizon: 3000 });
    const { baselineAtKnots = [], branching } = parametersOf(
      await fitDirectly("hawkes", log, { baseline: "weekly", knots: 7 }),
    );
    for (const [knot, rate] of atKnots.entries()) expect(Math.abs(baselineAtKnots[0][knot] - rate)).toBeLessThan(0.4);
    expect(branching[0][0]).toBeCloseTo(0.3, 1.5);
  });

  it("ends at the same parameters when resumed from any checkpoint", async () => {
    const { log } = await simulateProcess("hawkes", TRUTH, { events: 1000 });
    const checkpoints: ModelState[] = [];
    const options = { kernel: "sum-of-exponentials" };
    const whole = await fitDirectly("hawkes", log, options, {
      onEpoch: (_, save) => void (save && checkpoints.push(save())),
    });
    for (const resume of [checkpoints[1], checkpoints[7], checkpoints[checkpoints.length - 1]]) {
      expect((await fitDirectly("hawkes", log, options, { resume })).state).toEqual(whole.state);
    }
  });

  it("warns when the fitted process is explosive", async () => {
    const { log } = await simulateProcess("hawkes", { branching: 1.3 }, { events: 3000 });
    expect((await fitDirectly("hawkes", log)).warnings.join()).toMatch(/explosive/);
  });

  it("refuses data with nothing to score", async () => {
    const { log } = await simulateProcess("poisson");
    const single: EventLog = { ...log, sequences: [sliceEvents(log.sequences[0], 0, 1)] };
    await expect(fitDirectly("hawkes", single)).rejects.toThrow(/no event to score/);
  });

  it.each([
    [{ options: { baseline: "daily" } }, /Set dayLength/],
    [{ options: { kernel: "half-sine" }, objective: "wsm" }, /Give its width/],
    [{ options: { baseline: "daily", dayLength: 24 }, objective: "dsm" }, /Use mle/],
  ] as const)("refuses %j before it starts", (request, message) => {
    const traits = { marks: ["event"], clock: { kind: "number" } as const };
    expect(() => resolveFitRequest({ model: "hawkes", ...request }, traits)).toThrow(message);
  });
});
