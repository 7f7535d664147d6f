import { InputError, type Random } from "@aftershock/base";
import { type EventLog, sliceEvents } from "@aftershock/events";
import { mean, sum } from "@aftershock/numerics";
import { beforeAll, describe, expect, it } from "vitest";
import { compareScores } from "../evaluation/compare";
import { evaluate } from "../evaluation/evaluate";
import { type FitResult, fit } from "../fitting/fit";
import { loadModel, saveModel } from "../fitting/model-file";
import { forecast } from "../forecasting/forecast";
import { simulate } from "../forecasting/simulate";
import { predict } from "../prediction/predict";
import { type CaseLayout, type CaseProcess, caseLog, FADING, TICKETS, trueRemainingTimes } from "../testing/case-logs";

const ALL = { model: "poisson", ends: true, split: "100" };

function historyOf(log: EventLog, marks: number[]): EventLog {
  return { ...log, sequences: [{ id: "a", times: Float64Array.from(marks.keys()), marks: Int32Array.from(marks) }] };
}

describe("remaining times are within 10% of the truth, and their intervals cover", () => {
  const layouts: [string, CaseProcess, Omit<CaseLayout, "cases">, boolean][] = [
    ["no closing mark, each from 0", FADING, {}, false],
    ["no closing mark, a third open on one clock", FADING, { arrivals: 17, until: () => 17 }, true],
    ["no closing mark, a third open in windows", FADING, { until: () => 7, hasWindows: true }, true],
    ["a closing mark, each from 0", TICKETS, {}, false],
    ["a closing mark, a third open on one clock", TICKETS, { arrivals: 17, until: () => 17 }, true],
    ["a closing mark, each from 0 until the same time", TICKETS, { until: () => 7 }, true],
    [
      "a closing mark, cut off at unknown times",
      TICKETS,
      { until: (random: Random) => 15 * random.exponential() },
      true,
    ],
  ];
  it.each(layouts)("%s", async (_, process, layout, isCensored) => {
    // With no closing mark the chance of ending must be learned too, and takes more cases.
    const cases = process === FADING ? 10_000 : 3000;
    const log = caseLog(process, { cases, ...layout });
    const { model, summary } = await fit(log, ALL);
    const mark = Math.min(1, process.marks.length - 1);
    const [{ remainingTime }] = predict(model, historyOf(log, [0, mark])).predictions;
    const { mean: expected = 0, quantiles = {} } = remainingTime ?? {};
    const truth = trueRemainingTimes(process, mark);
    expect(Math.abs(expected / mean(truth) - 1)).toBeLessThan(0.1);
    expect(Math.abs(quantiles[0.5] / truth[truth.length / 2] - 1)).toBeLessThan(0.1);
    expect(truth.filter((time) => time <= quantiles[0.95]).length / truth.length).toBeCloseTo(0.95, 1.4);
    expect((summary.ends?.openCases ?? 0) / cases).toBeCloseTo(isCensored ? 0.33 : 0, 1);
    expect(summary.ends?.closingMarks).toEqual(process === TICKETS ? ["closed"] : []);
  });
});

describe("a Poisson process that ends, with no mark to tell of it", () => {
  const log = caseLog(FADING, { cases: 1500, arrivals: 40, until: () => 40 });
  let fitted: FitResult;
  let rate: number;
  let chance: number;
  beforeAll(async () => {
    fitted = await fit(log, ALL);
    const [{ expectedWait, probabilityOfEnd = 0 }] = predict(fitted.model, historyOf(log, [0])).predictions;
    rate = 1 / expectedWait;
    chance = probabilityOfEnd;
  });

  /** The exact log-likelihood, in which each case's last silence is an end or a long wait. */
  function logLikelihoodAt(ending: number, pace: number): number {
    const end = Math.max(...log.sequences.map(({ times }) => times[times.length - 1]));
    const terms = log.sequences.map(({ times }) => {
      const last = times[times.length - 1];
      const gaps = (times.length - 1) * Math.log((1 - ending) * pace) - pace * (last - times[0]);
      return gaps + Math.log(ending + (1 - ending) * Math.exp(-pace * (end - last)));
    });
    return sum(terms);
  }

  it("finds the likeliest rate and chance of ending, although some cases are open", () => {
    const best = logLikelihoodAt(chance, rate);
    for (const factor of [0.98, 1.02]) {
      expect(logLikelihoodAt(factor * chance, rate)).toBeLessThan(best);
      expect(logLikelihoodAt(chance, factor * rate)).toBeLessThan(best);
    }
  });

  it("scores the last silence as an end or a long wait", async () => {
    const { metrics, warnings } = await evaluate(fitted.model, log);
    expect(metrics.logLikelihood).toBeCloseTo(logLikelihoodAt(chance, rate) / metrics.events, 4);
    expect(metrics.ksPValue).toBeGreaterThan(0.01);
    expect(warnings).toEqual([]);
  });

  it("takes a silence for evidence of an end, in predictions and in forecasts alike", async () => {
    const ended = chance / (chance + (1 - chance) * Math.exp(-rate * 3));
    const request = { elapsed: 3, deadline: 4 };
    const [prediction] = predict(fitted.model, historyOf(log, [0, 0]), request).predictions;
    expect(prediction.probabilityOfEnd).toBeCloseTo(ended, 4);
    expect((prediction.remainingEvents?.mean ?? 0) / ((1 - ended) / chance)).toBeCloseTo(1, 1);
    // An open case's remaining time is a geometric sum of exponential waits, and so is exponential.
    expect(prediction.probabilityOfEndByDeadline).toBeCloseTo(1 - (1 - ended) * Math.exp(-4 * rate * chance), 1.4);
    const [future] = (await forecast(fitted.model, historyOf(log, [0, 0]), { elapsed: 3, horizon: 500, samples: 4000 }))
      .forecasts;
    expect(future.probabilityOfAny).toBeCloseTo(1 - ended, 1.3);
    expect(future.count.mean / ((1 - ended) / chance)).toBeCloseTo(1, 0.7);
  });

  it("gives the same remaining time from the model's own futures as from the stages", () => {
    const { model } = fitted;
    const own = { ...model, ends: model.ends && { ...model.ends, remainingTimeFrom: "model" as const } };
    const [{ remainingTime }] = predict(own, historyOf(log, [0]), { elapsed: 0 }).predictions;
    expect((remainingTime?.mean ?? 0) / ((1 - chance) / chance / rate)).toBeCloseTo(1, 0.7);
  });

  it("cannot be compared with a model that has no ends", async () => {
    const { model } = await fit(log, { model: "poisson", split: "100" });
    const [first, second] = await Promise.all([fitted.model, model].map((each) => evaluate(each, log)));
    expect(first.metrics.fingerprint).not.toBe(second.metrics.fingerprint);
    expect(() => compareScores(first.scores, second.scores)).toThrow(/with ends and the other without/);
    expect(() => predict(model, log, { deadline: 1 })).toThrow(/--ends/);
    const { notes } = await forecast(model, log, { horizon: 1, samples: 2, sequences: ["0"] });
    expect(notes?.join()).toMatch(/assumes no end/);
  });
});

describe("tickets with a closing mark", () => {
  const log = caseLog(TICKETS, { cases: 300, arrivals: 100, until: () => 100 });
  let fitted: FitResult;
  beforeAll(async () => {
    fitted = await fit(log, { model: "marked-lnm", ends: true, refit: true, options: { epochs: 8, width: 8 } });
  });

  it("forecasts nothing for closed tickets, and goes on with open ones however long they are silent", async () => {
    const model = await loadModel(saveModel(fitted.model));
    const { forecasts } = await forecast(model, log, { horizon: 30, samples: 20 });
    const isClosed = (index: number): boolean => log.sequences[index].marks.at(-1) === 2;
    expect(Math.max(...forecasts.filter((_, index) => isClosed(index)).map(({ count }) => count.mean))).toBeLessThan(
      0.1,
    );
    expect(
      Math.min(...forecasts.filter((_, index) => !isClosed(index)).map(({ count }) => count.mean)),
    ).toBeGreaterThan(0.9);
    const [open] = predict(model, historyOf(log, [0, 1]), { elapsed: 20 }).predictions;
    expect(open.probabilityOfEnd).toBeLessThan(0.01);
    expect(open.lastMarks?.[0]).toMatchObject({ mark: "closed" });
    const [closed] = predict(model, historyOf(log, [0, 1, 2])).predictions;
    expect(closed.probabilityOfEnd).toBeGreaterThan(0.99);
    expect(closed.remainingTime?.quantiles[0.95]).toBe(0);
    model.process.dispose();
  });

  it("simulates tickets that open and close as the real ones do", async () => {
    const { sequences } = (await simulate(fitted.model, { sequences: 100, horizon: 1000 })).log;
    expect(sequences.every(({ marks }) => marks[0] === 0 && marks.at(-1) === 2)).toBe(true);
  });

  it("is proposed by auto, which changes nothing by itself", async () => {
    const { summary } = await fit(log, { options: { budget: 1 } });
    expect(summary.ends).toBeUndefined();
    expect(summary.warnings.join()).toMatch(/stop at the mark "closed".*--ends/);
  });
});

it("finds that cases can be abandoned short of the closing mark, unless the closing mark is named", async () => {
  const abandoning: CaseProcess = {
    ...TICKETS,
    next: (mark, random) => (mark === 1 && random.uniform() < 0.15 ? undefined : TICKETS.next(mark, random)),
  };
  const log = caseLog(abandoning, { cases: 800, arrivals: 300, until: () => 300 });
  const chanceOf = async (closingMarks?: string[]) =>
    predict((await fit(log, { ...ALL, closingMarks })).model, historyOf(log, [0, 1])).predictions[0].probabilityOfEnd;
  expect(await chanceOf()).toBeCloseTo(0.15, 1.3);
  expect(await chanceOf(["closed"])).toBe(0);
});

it("learns that cases have a fixed number of events", async () => {
  const endless: CaseProcess = { ...FADING, next: (_, random) => ({ wait: random.exponential(), mark: 0 }) };
  const whole = caseLog(endless, { cases: 300, until: () => 30 });
  const log = { ...whole, sequences: whole.sequences.map((sequence) => sliceEvents(sequence, 0, 5)) };
  const [{ remainingEvents }] = predict((await fit(log, ALL)).model, historyOf(log, [0, 0])).predictions;
  expect(remainingEvents?.mean).toBeCloseTo(3, 1);
});

it.each([
  [{ closingMarks: ["done"] }, 20, /"done" is not among the data's marks/],
  [{ closingMarks: ["opened"] }, 20, /No case stops at "opened"/],
  [{}, 3, /at least 5/],
])("refuses %o on %i cases", async (request, cases, message) => {
  const attempt = fit(caseLog(TICKETS, { cases }), { ...ALL, ...request });
  await expect(attempt).rejects.toThrow(InputError);
  await expect(attempt).rejects.toThrow(message);
});
