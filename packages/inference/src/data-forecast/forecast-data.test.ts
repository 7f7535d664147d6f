import { Random } from "@aftershock/base";
import { countBefore, type EventLog, sliceEvents } from "@aftershock/events";
import { mean, sum } from "@aftershock/numerics";
import { describe, expect, it } from "vitest";
import { expectWithin, outcome, UTC } from "../testing/outcome";
import { day, NEW_YORK, officeTimes, steadyTimes, streamLog } from "../testing/streams";
import { forecastData } from "./forecast-data";

/** Cases that open at 4 a day, and are answered and closed within days. */
function ticketLog(days: number): EventLog {
  const random = new Random(2);
  const sequences = steadyTimes(4, 0, days).map((opened, index) => {
    const answered = opened + 2 * random.exponential();
    const times = Float64Array.of(opened, answered, answered + 2 * random.exponential()).filter((time) => time <= days);
    return { id: `case ${index}`, times, marks: Int32Array.from(times.keys()) };
  });
  return { sequences, marks: ["opened", "answered", "closed"], clock: UTC };
}

describe("what a forecast may know", () => {
  const withoutObserved = (result: unknown): unknown =>
    JSON.parse(JSON.stringify(result, (key, value) => (key === "observed" ? undefined : value)));
  const deleteAfter = (log: EventLog, at: number): EventLog => {
    const cut = log.sequences.map((sequence) => sliceEvents(sequence, 0, countBefore(sequence.times, at, true)));
    return {
      ...log,
      sequences: cut.filter(({ times }) => times.length > 0),
      marks: log.marks.filter((mark) => mark !== "late"),
    };
  };

  it("is the same once everything after the origin is deleted", async () => {
    const at = day("2023-09-20T15:00Z");
    // What follows the origin has a mark, a rate and a resolution of its own.
    const later = steadyTimes(300, at + 1, at + 30).map(Math.floor);
    const log = streamLog([...officeTimes("2023-07-01", "2023-09-21"), ...later], NEW_YORK, (time) =>
      time > at ? "late" : `kind ${Math.floor(time * 1e5) % 2}`,
    );
    const request = { horizon: 7, at, by: "day", samples: 100 } as const;
    const whole = await forecastData(log, request);
    const cut = await forecastData(deleteAfter(log, at), request);
    expect(withoutObserved(whole)).toEqual(withoutObserved(cut));
    expect(whole.backtest).toEqual(cut.backtest);
    expect(whole.trainedUntil).toBe(at);
    expect(whole.forecasts[0].observed).toBeGreaterThan(1500);
  });

  it("is the same without the sequences that begin later", async () => {
    const log = ticketLog(60);
    const request = { horizon: 5, at: 40, samples: 40 };
    expect(withoutObserved(await forecastData(log, request))).toEqual(
      withoutObserved(await forecastData(deleteAfter(log, 40), request)),
    );
  });
});

describe("counts that add up", () => {
  it("sums over periods, marks, the fan and the paths", async () => {
    const log = streamLog(
      officeTimes("2023-07-01", "2023-09-01"),
      NEW_YORK,
      (time) => `kind ${Math.floor(time * 1e5) % 3}`,
    );
    const { forecast, mean: total } = await outcome(log, { horizon: 10, by: "day", samples: 50, paths: 50 });
    const { periods = [], marks, fan, paths, from, to } = forecast;
    expect(sum(periods.flatMap((period) => period.marks.map(({ count }) => count.mean)))).toBeCloseTo(total, 9);
    expect(sum(marks.map(({ count }) => count.mean))).toBeCloseTo(total, 9);
    expect(fan.mean.at(-1)).toBe(total);
    const times = paths.flatMap((path) => path.times);
    expect(times.every((time) => time > from && time <= to)).toBe(true);
    for (const period of periods) {
      expect(times.filter((time) => time >= period.from && time < period.to).length / 50).toBeCloseTo(
        period.count.mean,
        9,
      );
    }
  });

  it("counts new sequences in the total, and expects nothing of closed ones", async () => {
    const log = ticketLog(100);
    const { total, forecasts } = await forecastData(log, { horizon: 7, samples: 100 });
    expectWithin(total?.count.mean ?? 0, 70, 98);
    expectWithin(total?.newSequences ?? 0, 22, 34);
    const toCome = (events: number): number[] =>
      forecasts.filter((_, index) => log.sequences[index].times.length === events).map(({ count }) => count.mean);
    expect(sum(toCome(3))).toBeLessThan(2);
    expectWithin(mean(toCome(1)), 1.2, 2.6);
    expectWithin(mean(toCome(2)), 0.6, 1.5);
  });

  it("forecasts sequences with clocks of their own from their own ends", async () => {
    const sequences = [1, 5].map((rate) => ({
      ...streamLog(steadyTimes(rate, 0, 100 * rate)).sequences[0],
      id: `rate ${rate}`,
    }));
    const { forecasts, total } = await forecastData({ ...streamLog([0]), sequences }, { horizon: 10 });
    expect(total).toBeUndefined();
    expectWithin(forecasts[0].count.mean, 7, 13);
    expectWithin(forecasts[1].count.mean, 45, 55);
    expect(forecasts[0].from).toBeLessThan(100);
  });
});
