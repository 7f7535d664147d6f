import { InputError } from "@aftershock/base";
import { type EventLog, splitData } from "@aftershock/events";
import { mapSequences, streamOf } from "@aftershock/models/testing";
import { createProcess } from "@aftershock/process";
import { describe, expect, it } from "vitest";
import { simulateProcess } from "../forecasting/simulate-process";
import { compareScores } from "./compare";
import { evaluate } from "./evaluate";
import { measureFidelity } from "./fidelity";

const HAWKES = { baseline: 0.5, branching: 0.6, decay: 3 };
const twoRates = createProcess("poisson", { rates: [1.5, 0.5] });
const marked: EventLog = {
  ...streamOf([]),
  marks: twoRates.marks,
  sequences: [{ id: "s", times: Float64Array.of(1, 1.25, 2.25, 2.5, 4), marks: Int32Array.of(1, 0, 0, 1, 0) }],
};

describe("metrics", () => {
  it("equal those worked out by hand for a Poisson process", async () => {
    const { metrics, diagnostics } = await evaluate(twoRates, marked, { rareThreshold: 0.5 });
    const errors = [0.25, 0.5, 0.25, 1];
    const expected = {
      events: 4,
      timeLogLikelihood: Math.log(2) - (2 * 3) / 4,
      markLogLikelihood: (3 * Math.log(0.75) + Math.log(0.25)) / 4,
      rmse: Math.hypot(...errors) / 2,
      mae: 0.5,
      accuracy: 0.75,
      macroF1: 3 / 7,
      macroF1Rare: 0,
      macroF1Frequent: 6 / 7,
      mmae: Math.sqrt((1.75 / 3) * 0.25),
      mmaeRare: 0.25,
      ece: 0,
      ksStatistic: 1 - Math.exp(-0.5),
    };
    for (const [name, value] of Object.entries(expected)) expect(metrics[name as "rmse"], name).toBeCloseTo(value, 4);
    expect(metrics.logLikelihood).toBeCloseTo(metrics.timeLogLikelihood + metrics.markLogLikelihood, 12);
    expect(diagnostics.marks.map(({ expectedEvents }) => Math.round(expectedEvents))).toEqual([3, 1]);
  });

  it("count the first event and the quiet end of a window", async () => {
    const windowed = mapSequences(marked, (sequence) => ({ ...sequence, window: { start: 0, end: 10 } }));
    const { metrics } = await evaluate(twoRates, windowed);
    expect(metrics.events).toBe(5);
    expect(metrics.timeLogLikelihood).toBeCloseTo(Math.log(2) - 20 / 5, 9);
  });

  it("add up over the parts of a stream that is split by time", async () => {
    const { log, truth } = await simulateProcess("hawkes", HAWKES, { horizon: 100 });
    const totals = await Promise.all(
      [log, ...Object.values(splitData({ log }))].map(async (part) => {
        const { metrics } = await evaluate(truth, part);
        return metrics.logLikelihood * metrics.events;
      }),
    );
    expect(totals[1] + totals[2] + totals[3]).toBeCloseTo(totals[0], 8);
  });

  it("bias the expected wait low with the paper's cut", async () => {
    const { metrics } = await evaluate(createProcess("poisson", { rates: 1 }), streamOf([0, 2]), { waitCut: 0.9 });
    expect(metrics.mmae).toBeCloseTo(2 - (0.9 - 0.1 * Math.log(10)) / 0.9, 3);
  });

  it("come with intervals that cover the true value about 95% of the time", async () => {
    let covered = 0;
    for (let seed = 0; seed < 60; seed++) {
      const { log, truth } = await simulateProcess("poisson", { rates: 1 }, { sequences: 40, events: 5, seed });
      const { lower = 0, upper = 0 } = (await evaluate(truth, log)).metrics.intervals.logLikelihood ?? {};
      if (lower < -1 && -1 < upper) covered++;
    }
    expect(covered).toBeGreaterThan(51);
    expect(covered).toBeLessThan(60);
  });
});

describe("the fit test", () => {
  it.each([
    ["one stream", { horizon: 2000 }],
    ["many short windows, whose last gaps are cut off", { horizon: 3, sequences: 1500 }],
  ])("accepts the true model and rejects Poisson on %s", async (_, request) => {
    const { log, truth } = await simulateProcess("hawkes", HAWKES, request);
    const { metrics, diagnostics } = await evaluate(truth, log);
    expect(metrics.ksPValue).toBeGreaterThan(0.05);
    expect(metrics.pce).toBeLessThan(0.01);
    expect(
      diagnostics.qq.every(({ observed, lower, upper }) => observed >= lower && observed <= (upper ?? Infinity)),
    ).toBe(true);
    const rates = metrics.events / (request.horizon * log.sequences.length);
    expect((await evaluate(createProcess("poisson", { rates }), log)).metrics.ksPValue).toBeLessThan(1e-6);
  });
});

describe("the paired test", () => {
  const scoresOf = async (name: string, parameters: object, log: EventLog) =>
    (await evaluate(createProcess(name, parameters), log)).scores;

  it("tells apart models whose own intervals overlap", async () => {
    const { log, truth } = await simulateProcess("hawkes", HAWKES, { horizon: 3000 });
    const right = await evaluate(truth, log);
    const wrong = await evaluate(createProcess("hawkes", { ...HAWKES, decay: 1.8 }), log);
    expect(wrong.metrics.intervals.logLikelihood?.upper).toBeGreaterThan(right.metrics.logLikelihood);
    const comparison = compareScores(wrong.scores, right.scores);
    expect(comparison.better).toBe("second");
    expect(comparison.difference).toBeCloseTo(wrong.metrics.logLikelihood - right.metrics.logLikelihood, 10);
    expect(compareScores(right.scores, right.scores)).toMatchObject({ better: "neither", pValue: 1 });
  });

  it("seldom finds a winner between equally good models", async () => {
    // On unit-rate data, rates r and 2r have the same expected log-likelihood, log r − r, where r = log 2.
    let wins = 0;
    for (let seed = 0; seed < 40; seed++) {
      const { log } = await simulateProcess("poisson", { rates: 1 }, { events: 300, seed });
      const scores = [
        await scoresOf("poisson", { rates: Math.LN2 }, log),
        await scoresOf("poisson", { rates: 2 * Math.LN2 }, log),
      ];
      if (compareScores(scores[0], scores[1]).better !== "neither") wins++;
    }
    expect(wins).toBeLessThan(6);
  });

  it("refuses scores of different events, whatever the order of the marks", async () => {
    const swapped = mapSequences({ ...marked, marks: marked.marks.toReversed() }, (one) => ({
      ...one,
      marks: one.marks.map((mark) => 1 - mark),
    }));
    const moved = mapSequences(marked, (one) => ({ ...one, times: one.times.with(2, 2.3) }));
    const [first, same, other] = await Promise.all(
      [marked, swapped, moved].map((log) => scoresOf("poisson", { rates: [1, 2] }, log)),
    );
    expect(same).toEqual(first);
    expect(() => compareScores(first, other)).toThrow(/different events/);
  });
});

describe("data that do not suit", () => {
  const withStranger = mapSequences({ ...marked, marks: [...marked.marks, "new"] }, (one) => ({
    ...one,
    marks: one.marks.with(2, 2),
  }));

  it("are refused if a mark is unknown, unless its events are to be left out", async () => {
    await expect(evaluate(twoRates, withStranger)).rejects.toThrow(/never seen.*new/);
    const { metrics, warnings } = await evaluate(twoRates, withStranger, { skipUnknownMarks: true });
    expect(metrics.events).toBe(3);
    expect(warnings[0]).toMatch(/Left out 1/);
  });

  it("are refused if nothing can be scored", async () => {
    await expect(evaluate(createProcess("poisson", { rates: 1 }), streamOf([3]))).rejects.toThrow(InputError);
  });
});

it("measures the distance from a known truth", async () => {
  const { log, truth } = await simulateProcess("poisson", { rates: 1 }, { events: 4000 });
  expect(measureFidelity(truth, truth, log)).toEqual({ spearman: 1, l1: 0, relativeNll: 0, logLikelihoodGap: 0 });
  // The densities e^−t and 2e^−2t cross at log 2, where their survivals differ by a quarter.
  const doubled = measureFidelity(createProcess("poisson", { rates: 2 }), truth, log);
  expect(doubled.l1).toBeCloseTo(0.5, 2);
  expect(doubled.relativeNll).toBeCloseTo(Math.LN2, 1);
  expect(doubled.logLikelihoodGap).toBeCloseTo(1 - Math.LN2, 1);
});
