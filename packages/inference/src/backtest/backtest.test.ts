import { LocalCalendar } from "@aftershock/events";
import { mean } from "@aftershock/numerics";
import { describe, expect, it } from "vitest";
import { forecastData } from "../data-forecast/forecast-data";
import { fit } from "../fitting/fit";
import { day, NEW_YORK, officeTimes, poissonTimes, steadyTimes, streamLog } from "../testing/streams";
import { backtest, backtestPart, combineBacktestParts, planBacktest } from "./backtest";
import { baselinesAt } from "./baselines";
import { recordOfModel } from "./record";
import { SCORED_LEVELS } from "./scores";

const office = streamLog(officeTimes("2023-08-01", "2023-12-01"), NEW_YORK);
const steady = streamLog(steadyTimes(2, 0, 500));

describe("a backtest", () => {
  it("stands at local midnights, and gives the forecasts that are made there", async () => {
    const { forecasts } = await backtest(office, { horizon: 3, origins: 12 });
    expect(forecasts).toHaveLength(12);
    const calendar = new LocalCalendar(NEW_YORK);
    expect(forecasts.map(({ at }) => calendar.hourOfWeekAt(at) % 24)).toEqual(new Array(12).fill(0));
    const { at, count, observed } = forecasts[2];
    expect((await forecastData(office, { horizon: 3, at })).forecasts[0]).toMatchObject({ count, observed });
  });

  it("scores by the definitions of pinball loss, coverage and bias", async () => {
    const { forecasts, scores } = await backtest(steady, { horizon: 10, levels: SCORED_LEVELS });
    const losses = forecasts.flatMap(({ observed, count }) =>
      SCORED_LEVELS.map((level) =>
        Math.max(level * (observed - count.quantiles[level]), (1 - level) * (count.quantiles[level] - observed)),
      ),
    );
    const held = forecasts.filter(
      ({ observed, count }) => count.quantiles[0.05] <= observed && observed <= count.quantiles[0.95],
    );
    expect(scores.map(({ method }) => method)).toEqual(["calendar-blend", "seasonal-naive", "recent-quantile"]);
    expect(scores[0].pinballLoss).toBeCloseTo(mean(losses), 9);
    expect(scores[0].coverage).toBe(held.length / forecasts.length);
    expect(scores[0].bias).toBeCloseTo(mean(forecasts.map(({ observed, count }) => count.mean - observed)), 9);
  });

  it("holds about 90% of a drifting stream's counts, and beats the baselines", async () => {
    const rateAt = (time: number): number =>
      20 * Math.exp(0.4 * Math.sin(time / 47) + 0.3 * Math.sin(time / 13 + Math.sin(time / 29)));
    const { scores } = await backtest(streamLog(poissonTimes(rateAt, 41, 0, 900)), {
      horizon: 5,
      origins: 80,
      samples: 200,
    });
    expect(Math.abs(scores[0].coverage - 0.9)).toBeLessThan(0.08);
    expect(scores[0].skill).toBeGreaterThan(0);
  });

  it("comes out the same from parts in any order, with models", async () => {
    const request = { horizon: 10, origins: 7, models: ["poisson"], samples: 60 };
    const indices = Array.from({ length: planBacktest(steady, request) }, (_, index) => index).reverse();
    const parts = await Promise.all(indices.map((index) => backtestPart(steady, request, index)));
    const result = await backtest(steady, request);
    expect(parts).toHaveLength(3);
    expect(combineBacktestParts(JSON.parse(JSON.stringify(parts)))).toEqual(result);
    expect(Math.abs(mean(result.models[0].forecasts.map(({ count }) => count.mean)) - 20)).toBeLessThan(2);
  });

  it("fits a model only to what precedes the origin", async () => {
    const log = streamLog([...steadyTimes(2, 0, 200), ...steadyTimes(40, 200, 220)]);
    const { models } = await backtest(log, { horizon: 10, at: [200], models: ["poisson"] });
    expect(Math.abs(models[0].forecasts[0].count.mean - 20)).toBeLessThan(3);
  });

  it("leaves out origins that cannot be scored, and refuses if none can", async () => {
    const log = { ...steady, unobserved: [{ start: 304, end: 304.001 }] };
    const { forecasts, warnings } = await backtest(log, { horizon: 10, at: [495, 300, 200] });
    expect(forecasts.map(({ at }) => at)).toEqual([200]);
    expect(warnings[0]).toMatch(/Left out 2 of the 3 origins/);
    await expect(backtest(steady, { horizon: 10, at: [495] })).rejects.toThrow(/passes the end of the data/);
    await expect(backtest(steady, { horizon: 400 })).rejects.toThrow(/too short/);
    await expect(backtest(steady, { horizon: 10, models: ["hawks"] })).rejects.toThrow(/no model "hawks"/);
  });
});

it("takes the baselines from the same weekday of earlier weeks", () => {
  const monday = day("2023-11-13T05:00Z");
  // The k-th Monday before has k events, and every Wednesday has one.
  const mondays = [1, 2, 3, 4, 5].flatMap((weeks) => new Array(weeks).fill(monday - 7 * weeks + 0.5));
  const times = Float64Array.from([...mondays, ...mondays.map((time) => time + 2)]).sort();
  const baselines = baselinesAt({ times, start: monday - 36, end: monday, unobserved: [] }, NEW_YORK, monday, 1);
  expect(baselines["seasonal-naive"]([0.5, 0.95])).toEqual({ mean: 1, quantiles: { 0.5: 1, 0.95: 2 } });
  expect(baselines["recent-quantile"]([0.25])).toEqual({ mean: 3, quantiles: { 0.25: 2 } });
});

it("gives a fitted model a record only from after its training", async () => {
  const { model } = await fit(steady, { model: "poisson" });
  const record = await recordOfModel(model, steady, { horizon: 25, samples: 100 });
  expect(record?.origins).toBeGreaterThanOrEqual(4);
  expect(record?.forecasts[0].at).toBeGreaterThanOrEqual(model.trainedUntil ?? Infinity);
  expect(await recordOfModel(model, steady, { horizon: 25, at: 360 })).toBeNull();
});
