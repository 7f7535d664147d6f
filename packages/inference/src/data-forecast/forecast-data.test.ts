import { InputError, Random } from "@aftershock/base";
import { countBefore, type EventLog, sliceEvents } from "@aftershock/events";
import { mean, sum } from "@aftershock/numerics";
import { describe, expect, it } from "vitest";
import type { ForecastRequest } from "../forecasting/results";
import { day, NEW_YORK, NUMBERS, officeTimes, poissonTimes, steadyTimes, streamLog } from "../testing/streams";
import { forecastData } from "./forecast-data";

const UTC = { kind: "date", unit: "day" } as const;

async function outcome(log: EventLog, request: ForecastRequest) {
  const result = await forecastData(log, { samples: 200, ...request });
  const [forecast] = result.forecasts;
  const { mean, quantiles } = forecast.count;
  return {
    ...result,
    forecast,
    mean,
    low: quantiles[0.05],
    median: quantiles[0.5],
    high: quantiles[0.95],
    said: result.warnings.join(" "),
  };
}

function expectWithin(value: number, least: number, most: number): void {
  expect(value).toBeGreaterThanOrEqual(least);
  expect(value).toBeLessThanOrEqual(most);
}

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

describe("streams whose law is known", () => {
  it("gives a Poisson process nearly its own quantiles", async () => {
    const { mean, low, high, notes, warnings } = await outcome(streamLog(steadyTimes(10, 0, 600)), { horizon: 10 });
    expectWithin(mean, 95, 105);
    // The true interval is 84 to 117.
    expectWithin(high - low, 29, 42);
    expect(notes).toEqual(["The forecast follows the recent level; no cycle was found."]);
    expect(warnings).toEqual([]);
  });

  it("follows a level that has moved", async () => {
    const times = poissonTimes((time) => (time < 300 ? 5 : 20), 20, 0, 350);
    expectWithin((await outcome(streamLog(times), { horizon: 7 })).mean, 120, 165);
  });

  it("keeps office hours in local time after the clocks change", async () => {
    const log = streamLog(officeTimes("2023-07-01", "2023-11-07"), NEW_YORK);
    const { forecast } = await outcome(log, { horizon: 1, at: day("2023-11-07T05:00Z"), by: "hour", samples: 1000 });
    const hours = forecast.periods?.map(({ count }) => count.mean) ?? [];
    for (const open of hours.slice(9, 13)) expectWithin(open, 2.4, 3.6);
    expect(sum(hours) - sum(hours, 9, 13)).toBeLessThan(0.02);
  });

  it("expects nothing on a closed day or a holiday, and says when it guessed the holidays", async () => {
    const closed = ["2023-05-29", "2023-06-19", "2023-07-04"];
    const log = streamLog(officeTimes("2023-04-01", "2023-09-01", closed), NEW_YORK);
    const { forecast, notes } = await outcome(log, { horizon: 5, at: day("2023-09-01T04:00Z"), by: "day" });
    const [friday, saturday, sunday, labourDay, tuesday] = forecast.periods?.map(({ count }) => count.mean) ?? [];
    expect(saturday + sunday + labourDay).toBeLessThan(0.1);
    expectWithin(friday + tuesday, 20, 28);
    expect(notes.join(" ")).toMatch(/holidays of US were guessed/);
  });

  it("learns the year and a recurring closed date from dates with no time of day", async () => {
    const rateAt = (time: number): number =>
      new Date(time * 86_400_000).toISOString().includes("-07-14")
        ? 0
        : 10 + 6 * Math.cos((2 * Math.PI * time) / 365.25);
    const log = streamLog(poissonTimes(rateAt, 16, day("2019-01-01"), day("2022-07-11")).map(Math.floor), UTC);
    const { forecast } = await outcome(log, { horizon: 180, by: "day", samples: 100 });
    const days = forecast.periods?.map(({ count }) => count.mean) ?? [];
    expect(days).toHaveLength(180);
    expect(days[3]).toBeLessThan(1);
    expectWithin(mean(days.slice(4, 20)), 3, 6);
    expectWithin(mean(days.slice(160)), 13, 18.5);
    expect(forecast.paths[0].times.every(Number.isInteger)).toBe(true);
  });

  it("finds a period in plain numbers", async () => {
    const log = streamLog(poissonTimes((time) => (time % 37 < 12 ? 4 : 0.2), 4, 0, 1110));
    const busy = await outcome(log, { horizon: 10, at: 1110 });
    expect(busy.notes[0]).toMatch(/a cycle of 37\b/);
    expectWithin(busy.mean, 33, 47);
    expectWithin((await outcome(log, { horizon: 10, at: 1090 })).mean, 1, 4);
  });

  it("follows a new mark", async () => {
    const random = new Random(3);
    const markOf = (time: number): string => (time > 880 && random.uniform() < 0.5 ? "c" : "ab"[random.integer(2)]);
    const { forecast } = await outcome(streamLog(steadyTimes(1, 0, 1000), NUMBERS, markOf), { horizon: 100 });
    expectWithin(forecast.marks[2].count.mean, 38, 62);
  });

  it("is sure of an exact schedule", async () => {
    const log = streamLog(
      Array.from({ length: 50 }, (_, week) => day("2023-01-02T09:00Z") + 7 * week),
      UTC,
    );
    expect(await outcome(log, { horizon: 8 })).toMatchObject({ low: 1, high: 1 });
    expect(await outcome(log, { horizon: 6 })).toMatchObject({ mean: 0 });
  });

  it("is not misled by one burst, or by ties that were nudged apart", async () => {
    const burst = await outcome(streamLog([...steadyTimes(5, 0, 200), ...steadyTimes(1e5, 80, 80.01)], UTC), {
      horizon: 30,
    });
    expectWithin(burst.median, 130, 175);
    expect(burst.low).toBeGreaterThan(90);
    expect(burst.mean).toBeLessThan(300);
    const rounded = steadyTimes(0.8, 0, 2000).map(Math.floor);
    const nudged = await outcome(
      streamLog(rounded.map((time, event) => time + 1e-6 * (event - rounded.indexOf(time)))),
      { horizon: 100 },
    );
    expectWithin(nudged.mean, 72, 88);
    expect(nudged.notes[0]).toMatch(/no cycle/);
  });
});

describe("time that went unobserved", () => {
  const log = streamLog([...steadyTimes(10, 0, 100), ...steadyTimes(10, 160, 175, 2)]);

  it("leaves out an outage, and names the flag for it", async () => {
    const { mean, said } = await outcome(log, { horizon: 10 });
    expectWithin(mean, 88, 112);
    expect(said).toMatch(/looks like an outage.*--unobserved (99\.9|100)[\d.]*\.\.160/);
  });

  it("has no warning once the span is given, also at an origin inside it", async () => {
    const marked = { ...log, unobserved: [{ start: 100, end: 160 }] };
    const after = await outcome(marked, { horizon: 10 });
    expect(after.warnings).toEqual([]);
    expect(after.history.every(({ count }) => count > 60)).toBe(true);
    const inside = await outcome(marked, { horizon: 10, at: 130 });
    expectWithin(inside.mean, 88, 112);
    expect(inside.trainedUntil).toBe(100);
  });
});

describe("streams that say little", () => {
  it("refuses too few events, and a horizon far beyond the history", async () => {
    await expect(forecastData(streamLog([1, 2]), { horizon: 1 })).rejects.toThrow(/needs at least 3/);
    await expect(forecastData(streamLog([1, 2, 3.5]), { horizon: 1, at: 0 })).rejects.toThrow(InputError);
    await expect(forecastData(streamLog([1, 2, 3.5]), { horizon: 100 })).rejects.toThrow(/at most 10 times/);
  });

  it("is wide, and has no record, after a few events", async () => {
    const { low, high, backtest, said } = await outcome(streamLog([0, 0.4, 2.1, 2.9, 5]), { horizon: 10 });
    expect(low).toBeLessThanOrEqual(3);
    expect(high).toBeGreaterThanOrEqual(18);
    expect(backtest).toBeNull();
    expect(said).toMatch(/history is short/);
  });

  it("allows both that a silent stream has stopped and that it resumes", async () => {
    const { low, high, said } = await outcome(streamLog(steadyTimes(10, 0, 100)), { horizon: 10, at: 115 });
    expect(low).toBe(0);
    expect(high).toBeGreaterThan(80);
    expect(said).toMatch(/Nothing has been recorded for 15/);
  });

  it("covers explosive growth, and says so", async () => {
    const rateAt = (time: number): number => 2 ** (time / 5);
    const { low, high, said } = await outcome(streamLog(poissonTimes(rateAt, rateAt(45), 0, 45)), { horizon: 5 });
    const truth = (5 / Math.LN2) * (rateAt(50) - rateAt(45));
    expectWithin(truth, low, high);
    expect(said).toMatch(/explosive/);
  });

  it("widens after a surge like none before", async () => {
    const { high, said } = await outcome(streamLog([...steadyTimes(2, 0, 300), ...steadyTimes(600, 299.5, 300, 2)]), {
      horizon: 7,
    });
    expect(high).toBeGreaterThan(300);
    expect(said).toMatch(/surge/);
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
