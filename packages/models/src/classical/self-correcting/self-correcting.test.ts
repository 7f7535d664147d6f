import { simulateProcess } from "@aftershock/inference";
import type { EpochReport } from "@aftershock/process";
import { logLikelihood } from "@aftershock/process";
import { describe, expect, it } from "vitest";
import { expectExactGradient } from "../testing/finite-differences";
import { fitDirectly } from "../testing/fit-directly";
import { mixedLog } from "../testing/random-hawkes";
import { selfCorrectingLikelihood } from "./likelihood";

describe("the self-correcting process", () => {
  it.each([0.3, 1e-5])("has the gradient that finite differences give at a growth of %d", async (growth) => {
    await expectExactGradient(
      async (point) => {
        const gradient = new Float64Array(3);
        return { value: selfCorrectingLikelihood(mixedLog(), 0.9, point, gradient), gradient };
      },
      Float64Array.of(-0.5, growth, growth),
    );
  });

  it.each([
    { sequences: 200, events: 50 },
    { sequences: 1, events: 100_000 },
  ])("recovers its parameters from $sequences × $events events", async (request) => {
    const { log, truth } = await simulateProcess("self-correcting", { growth: 2, drop: 0.5, marks: 2 }, request);
    const reports: EpochReport[] = [];
    const fit = await fitDirectly("self-correcting", log, {}, { onEpoch: (report) => void reports.push(report) });
    expect(fit.process.parameters).toMatchObject({ growth: expect.closeTo(2, 0.7), drop: expect.closeTo(0.5, 1.3) });
    const found = logLikelihood(fit, log);
    expect(found).toBeGreaterThan(logLikelihood(truth, log));
    expect(reports.at(-1)?.loss).toBeCloseTo(-found, 6);
  });
});
