import type { FittedModel } from "@aftershock/inference";
import { fit, measureFidelity, predict, simulateProcess } from "@aftershock/inference";
import { mean, sum } from "@aftershock/numerics";
import type { NextEventLaw, Waits } from "@aftershock/process";
import { createProcess, logLikelihood } from "@aftershock/process";
import { afterAll, beforeAll, describe, expect, it } from "vitest";

const simulate = async (sequences: number, seed: number) =>
  (await simulateProcess("slow-mark", {}, { sequences, horizon: 50, seed })).log;
const log = await simulate(500, 1);
const histories = await simulate(40, 2);
const at = (...waits: number[]): Waits => ({ rows: new Int32Array(waits.length), waits: Float64Array.from(waits) });

function withLaw({ process }: FittedModel, use: (law: NextEventLaw) => void): void {
  const [history] = histories.sequences;
  const blocks = process.read([history], [history.times.length])[Symbol.iterator]();
  use(blocks.next().value.law);
  blocks.return?.();
}

describe.each(["ifnmtpp", "marked-lnm"])("%s, where one mark in fifty waits ten times longer", (name) => {
  let model: FittedModel;
  beforeAll(async () => {
    ({ model } = await fit({ train: log }, { model: name, options: { epochs: 8 } }));
  });
  afterAll(() => model.process.dispose());

  it("finds that mark's probability and expected wait within 20%", () => {
    const answers = predict(model, histories, { elapsed: 0 }).predictions.map(({ marks }) => marks[2]);
    expect(Math.abs(mean(answers.map(({ probability }) => probability)) / 0.02 - 1)).toBeLessThan(0.2);
    expect(Math.abs(mean(answers.map(({ expectedWait }) => expectedWait)) / 10 - 1)).toBeLessThan(0.2);
  });

  it("expects that mark after a long quiet time", () => {
    expect(predict(model, histories, { elapsed: 15 }).predictions[0].marks[2].probability).toBeGreaterThan(0.8);
  });

  it("has tails that start at probabilities with a sum of 1, and fall to 0", () => {
    withLaw(model, (law) => {
      const tails = law.tail?.(at(0, 1e5)) ?? [];
      expect(sum(tails, 0, 3)).toBeCloseTo(1, 5);
      expect(sum(tails, 3, 6)).toBeLessThan(1e-9);
    });
  });

  it.each([0.1, 1, 8])("has the slope of its tails as its density at a wait of %d", (wait) => {
    withLaw(model, (law) => {
      const tails = law.tail?.(at(0.99 * wait, wait, 1.01 * wait)) ?? [];
      law.intensity(at(wait)).forEach((rate, mark) => {
        const slope = (tails[mark] - tails[6 + mark]) / (0.02 * wait);
        expect((rate * sum(tails, 3, 6)) / slope).toBeCloseTo(1, 2);
      });
    });
  });

  it("comes near the true densities", () => {
    const { spearman, logLikelihoodGap } = measureFidelity(model, createProcess("slow-mark"), {
      ...histories,
      sequences: histories.sequences.slice(0, 10),
    });
    expect(spearman).toBeGreaterThan(0.95);
    expect(logLikelihoodGap).toBeLessThan(0.03);
  });
});

it.each(["ifnmtpp", "fullynn", "fenn"])(
  "%s trains on the likelihood that it is scored by, quiet ends included",
  async (name) => {
    let reported: number | undefined;
    const { model } = await fit(
      { train: histories, validation: histories },
      { model: name, options: { epochs: 1, minSteps: 4 } },
      {
        onEpoch(report) {
          reported = report.validationLogLikelihood;
        },
      },
    );
    expect(reported).toBeCloseTo(logLikelihood(model, histories), 4);
    // Only the baselines have bounded compensators, and they report what that loses.
    const [{ lostMass }] = predict(model, histories, { elapsed: 0 }).predictions;
    withLaw(model, (law) => expect(lostMass).toBeCloseTo(Math.exp(-(law.compensator?.(at(1e6))[0] ?? 0)), 3));
    expect(lostMass > 0).toBe(name !== "ifnmtpp");
    model.process.dispose();
  },
);
