import { Random } from "@aftershock/base";
import { type EventLog, LocalCalendar, setUnobserved } from "@aftershock/events";
import { mean, sum } from "@aftershock/numerics";
import { describe, expect, it } from "vitest";
import { type FitJobRequest, fit } from "../fitting/fit";
import { dayOf, logOfTimes, NEW_YORK, poissonTimes } from "../testing/poisson-logs";
import { combineForecastParts, forecast } from "./forecast";
import { countForecastParts, forecastPart } from "./forecast-part";
import type { PeriodForecast } from "./results";

const START = dayOf("2023-07-01T04:00Z");
const calendar = new LocalCalendar({ kind: "date", unit: "day", zone: "America/New_York" });
const meanOf = (spans: { count: { mean: number } }[] = []): number => sum(spans.map(({ count }) => count.mean));
const fitted = async (log: EventLog, request: FitJobRequest = {}) =>
  (await fit(log, { model: "poisson", split: "100", ...request })).model;

function expectToAddUp(whole: PeriodForecast & { periods?: PeriodForecast[] }): void {
  expect(meanOf(whole.periods)).toBeCloseTo(whole.count.mean, 8);
  expect(meanOf(whole.marks)).toBeCloseTo(whole.count.mean, 8);
  expect(meanOf(whole.periods?.map(({ marks }) => marks[0]))).toBeCloseTo(whole.marks[0].count.mean, 8);
}

describe("counts by period", () => {
  it("add up, give a 25-hour day its share, and stand beside what came", async () => {
    const times = poissonTimes(96, START, START + 130);
    const log = logOfTimes([times], NEW_YORK, ["a", "b"], (_, event) => event % 2);
    const at = dayOf("2023-11-04T03:59:59Z");
    const { forecasts, warnings } = await forecast(await fitted(log), log, { at, horizon: 7, by: "day", samples: 400 });
    const { periods = [], observed } = forecasts[0];
    expectToAddUp(forecasts[0]);
    expect(periods.map(({ from, to }) => Math.round(24 * (to - from)))).toEqual([24, 25, 24, 24, 24, 24, 23]);
    expect(periods[1].count.mean / periods[2].count.mean).toBeCloseTo(25 / 24, 1.4);
    expect(periods[1].observed).toBe(times.filter((time) => time >= periods[1].from && time < periods[1].to).length);
    expect([observed, periods[6].observed]).toEqual([undefined, undefined]);
    expect(warnings.join()).toMatch(/seen the outcome/);
  });

  it.each([
    { model: "hawkes", options: { baseline: "daily", knots: 48 } },
    { model: "poisson", options: { basis: "fourier", terms: 8 } },
  ])("follow local opening hours across a change of the clocks, for $model", async (request) => {
    const isOpen = (time: number): boolean => Math.abs((calendar.hourOfWeekAt(time) % 24) - 11) < 2;
    const log = logOfTimes([poissonTimes(72, START, START + 165).filter(isOpen)], NEW_YORK);
    const ahead = { at: dayOf("2023-12-15T13:00Z"), horizon: 5 / 24, by: "hour" as const, samples: 300 };
    const means = (await forecast(await fitted(log, request), log, ahead)).forecasts[0].periods?.map(
      ({ count }) => count.mean,
    );
    expect(means?.[0]).toBeLessThan(0.35);
    expect(means?.[4]).toBeGreaterThan(2.4);
  });

  it("begin with the next day where events have dates and no times", async () => {
    const log = logOfTimes([poissonTimes(5, 19_000, 19_100).map(Math.floor)], { kind: "date", unit: "day" });
    const { periods = [] } = (await forecast(await fitted(log), log, { horizon: 3, by: "day", samples: 10 }))
      .forecasts[0];
    expect(periods.map(({ from }) => Math.round(from))).toEqual([19_100, 19_101, 19_102]);
  });
});

describe("the total of several sequences", () => {
  it("is the sum of their paths where none begins or ends, however the work is shared", async () => {
    const log = logOfTimes(
      [1, 2, 3].map((seed) => poissonTimes(4, START, START + 60, seed)),
      NEW_YORK,
    );
    const model = await fitted(log);
    const request = { at: START + 50, horizon: 7, by: "day" as const, samples: 600 };
    const whole = await forecast(model, log, request);
    const { total, forecasts } = whole;
    if (!total) throw new Error("There is no total.");
    expectToAddUp(total);
    expect(total.count.mean).toBeCloseTo(meanOf(forecasts), 8);
    expect(total.observed).toBe(sum(forecasts.map(({ observed }) => observed ?? Number.NaN)));
    const parts = [];
    for (let index = countForecastParts(log, request) - 1; index >= 0; index--) {
      parts.push(JSON.parse(JSON.stringify(await forecastPart(model, log, request, index))));
    }
    expect(combineForecastParts(parts)).toEqual(whole);
  });

  it("has the stream's rate where sequences keep beginning and ending", async () => {
    // Three tickets a day, each with three events on average.
    const random = new Random(3);
    const tickets = poissonTimes(3, START, START + 120).map((opening) => {
      const times = [opening];
      while (random.uniform() < 2 / 3) times.push(times[times.length - 1] + random.exponential());
      return times.filter((time) => time < START + 120);
    });
    const log = logOfTimes(tickets, NEW_YORK);
    const { total, warnings } = await forecast(await fitted(log), log, { horizon: 7, samples: 40, paths: 0 });
    expect(Math.abs((total?.count.mean ?? 0) / 63 - 1)).toBeLessThan(0.2);
    expect(Math.abs((total?.newSequences ?? 0) / 21 - 1)).toBeLessThan(0.2);
    expect(warnings.join()).toMatch(/come to an end/);
  });
});

describe("a fitted model's forecast", () => {
  it("covers 90% of outcomes though it learned from few events", async () => {
    const covered: number[] = [];
    for (let seed = 0; seed < 100; seed++) {
      const log = logOfTimes([poissonTimes(1, 0, 25, seed)]);
      log.sequences[0].window = { start: 0, end: 25 };
      const { count } = (await forecast(await fitted(log), log, { horizon: 75, samples: 60, paths: 0, seed }))
        .forecasts[0];
      const outcome = poissonTimes(1, 0, 75, 1000 + seed).length;
      covered.push(Number(outcome >= count.quantiles[0.05] && outcome <= count.quantiles[0.95]));
    }
    // With the fitted rate taken as known, they would cover 59%.
    expect(mean(covered)).toBeGreaterThan(0.8);
  });

  it("names an outage, and is right once that is left out", async () => {
    const log = logOfTimes([poissonTimes(10, 0, 200).filter((time) => time < 60 || time > 120)]);
    const request = { horizon: 30, samples: 100, paths: 0 };
    expect((await forecast(await fitted(log), log, request)).warnings.join()).toMatch(/gap of 60.*--unobserved/);
    const mended = setUnobserved(log, [{ start: 60, end: 120 }]);
    const { forecasts, warnings } = await forecast(await fitted(mended, { model: "hawkes" }), mended, request);
    expect(Math.abs(forecasts[0].count.mean - 300)).toBeLessThan(25);
    expect(warnings).toEqual([]);
  });

  it("says when it is stale, has missed a mark, or is out of line with the latest counts", async () => {
    const times = [...poissonTimes(1, 0, 700), ...poissonTimes(8, 700, 737)];
    const log = logOfTimes([times], undefined, ["old", "new"], (time) => Number(time > 730));
    const { warnings, trainedUntil } = await forecast(await fitted(log, { split: "70/30" }), log, {
      horizon: 3,
      samples: 50,
    });
    expect(trainedUntil).toBe(times[Math.round(0.7 * times.length) - 1]);
    expect(warnings).toEqual(
      [/last 30%/, /never learned the mark "new"/, /stretches/, /"new" made up 100%/].map((text) =>
        expect.stringMatching(text),
      ),
    );
  });
});
