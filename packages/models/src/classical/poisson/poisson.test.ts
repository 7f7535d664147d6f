import { simulateProcess } from "@aftershock/inference";
import type { EpochReport } from "@aftershock/process";
import { logLikelihood } from "@aftershock/process";
import { describe, expect, it } from "vitest";
import { slopeOf } from "../testing/finite-differences";
import { fitDirectly } from "../testing/fit-directly";
import { mixedLog } from "../testing/random-hawkes";
import { splineBasis, waveBasis } from "./basis";

describe("the Poisson process", () => {
  it("gives each mark its count over the scored time, and an unseen mark half an event", async () => {
    const sequences = [{ id: "0", times: Float64Array.of(1, 2, 4, 9), marks: Int32Array.of(1, 0, 0, 1) }];
    const { process } = await fitDirectly("poisson", { sequences, marks: ["a", "b", "c"], clock: { kind: "number" } });
    expect(process.parameters).toEqual({ rates: [2 / 8, 1 / 8, 0.5 / 8] });
  });

  it.each([
    ["waves", waveBasis(5, 3)],
    ["splines", splineBasis(4, -1, 7)],
  ])("has the derivatives of its %s that finite differences give", (_, basis) => {
    const read = (time: number, order: number): Float64Array => {
      const values = new Float64Array(basis.size);
      basis.read(time, order, values);
      return values;
    };
    for (const time of [-0.7, 1.3, 4.2, 6.9]) {
      for (const order of [1, 2]) {
        for (const [index, value] of read(time, order).entries()) {
          expect(value).toBeCloseTo(
            slopeOf((shift) => read(time + shift, order - 1)[index]),
            6,
          );
        }
      }
    }
  });

  it.each(["constant", "sine", "fourier", "spline"])(
    "reports the likelihood that the evaluator finds, for %s",
    async (basis) => {
      const log = mixedLog();
      const reports: EpochReport[] = [];
      const fit = await fitDirectly(
        "poisson",
        log,
        { basis },
        { validation: log, onEpoch: (report) => void reports.push(report) },
      );
      expect(reports.at(-1)?.validationLogLikelihood).toBeCloseTo(logLikelihood(fit, log), 4);
    },
  );

  it.each([
    ["fourier", "mle"],
    ["fourier", "wsm"],
    ["spline", "mle"],
    ["spline", "wsm"],
  ] as const)("follows a changing rate with a %s basis by %s", async (basis, objective) => {
    const draw = (seed: number) => simulateProcess("sine-poisson", { theta: 1 }, { horizon: 7, sequences: 400, seed });
    const { log: train, truth } = await draw(1);
    const { log: test } = await draw(2);
    const fit = await fitDirectly("poisson", train, { basis }, { objective });
    expect(logLikelihood(fit, test)).toBeGreaterThan(logLikelihood(truth, test) - 0.01);
  });

  it("says what to do when too few integration points let the rate run away", async () => {
    const { log } = await simulateProcess("sine-poisson", {}, { sequences: 500 });
    await expect(fitDirectly("poisson", log, { basis: "sine", integrationPoints: 4 })).rejects.toThrow(
      /Raise integrationPoints/,
    );
  });
});
