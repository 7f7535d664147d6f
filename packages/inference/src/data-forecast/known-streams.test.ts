import { InputError, Random } from "@aftershock/base";
import { LocalCalendar } from "@aftershock/events";
import { mean, sum } from "@aftershock/numerics";
import { describe, expect, it } from "vitest";
import { expectWithin, outcome, UTC } from "../testing/outcome";
import { day, NEW_YORK, NUMBERS, officeTimes, poissonTimes, steadyTimes, streamLog } from "../testing/streams";
import { forecastData } from "./forecast-data";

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

  it("takes a season that is shut every year for no outage", async () => {
    const log = streamLog(
      poissonTimes((time) => (time % 365 < 200 ? 4 : 0), 4, 0, 1085),
      UTC,
    );
    const shut = await outcome(log, { horizon: 30, at: 980 });
    expect(shut.mean).toBeLessThan(8);
    expect(shut.said).toBe("");
    expectWithin((await outcome(log, { horizon: 60, at: 1085 })).mean, 140, 260);
  });

  it("counts events that come at one time of each working day on that day", async () => {
    const nines = Array.from({ length: 60 }, (_, index) => day("2023-01-02T14:00Z") + index).filter(
      (_, index) => index % 7 < 5,
    );
    const { forecast } = await outcome(streamLog(nines, NEW_YORK), { horizon: 4, by: "day" });
    expect(forecast.periods?.map(({ count }) => count.quantiles[0.5])).toEqual([0, 1, 0, 0, 1]);
  });

  it("gives each local date its own count across a change of the clocks", async () => {
    const calendar = new LocalCalendar(NEW_YORK);
    const dates = steadyTimes(20, day("2022-08-01"), day("2022-11-04")).map((time) =>
      calendar.timeAt(Math.floor(time) * 86_400_000),
    );
    const { forecast } = await outcome(streamLog(dates, NEW_YORK), { horizon: 7, by: "day" });
    expect(forecast.periods).toHaveLength(7);
    for (const { count } of forecast.periods ?? []) expectWithin(count.mean, 18, 22);
    expect((await outcome(streamLog(dates, NEW_YORK), { horizon: 7 })).said).toMatch(/hold the events of 6 dates/);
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

  it("gives each mark its own days", async () => {
    const random = new Random(5);
    // Day 4 is a Monday.
    const markOf = (time: number): string => ((time + 3) % 7 >= 5 && random.uniform() < 0.8 ? "leisure" : "work");
    const { forecast } = await outcome(streamLog(steadyTimes(20, 4, 144), UTC, markOf), {
      horizon: 7,
      at: 144,
      by: "day",
    });
    const leisure = forecast.periods?.map(({ marks }) => marks[0].count.mean) ?? [];
    expect(sum(leisure, 0, 5)).toBeLessThan(0.5);
    expectWithin(sum(leisure, 5, 7), 27, 37);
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

  it("warns of a silence of many years, which is no season", async () => {
    const { said } = await outcome(streamLog(steadyTimes(1, 0, 1000), UTC), { horizon: 7, at: 6000 });
    expect(said).toMatch(/Nothing has been recorded for 13/);
  });

  it.each([1, 7])("takes no empty period from the end of counts by %i days", async (step) => {
    const random = new Random(step);
    const times = Array.from({ length: 100 }, (_, period) => new Array(45 + random.integer(11)).fill(period * step));
    const log = streamLog(times.flat(), UTC);
    const sequences = [{ ...log.sequences[0], window: { start: 0, end: 100 * step } }];
    const { mean, history } = await outcome({ ...log, sequences }, { horizon: 4 * step });
    expectWithin(mean, 193, 207);
    expect(history.at(-1)?.count).toBeGreaterThan(180);
  });

  it("expects an hour's more events on the day that the clocks go back", async () => {
    const at = day("2023-11-04T04:00Z");
    const times = steadyTimes(240, day("2023-10-01"), at);
    const sundayIn = async (zone: string): Promise<number> => {
      const log = streamLog(times, { ...NEW_YORK, zone });
      const { periods = [] } = (await outcome(log, { horizon: 3, by: "day", at, samples: 2000 })).forecast;
      return periods[1].count.mean;
    };
    // The second zone keeps New York's summer time all year.
    expectWithin((await sundayIn("America/New_York")) / (await sundayIn("Etc/GMT+4")), 1.03, 1.055);
  });

  it("says that dates with no time of day have no hours", async () => {
    const { said } = await outcome(streamLog(steadyTimes(3, 0, 100).map(Math.floor), UTC), { horizon: 2, by: "hour" });
    expect(said).toMatch(/no time of day/);
  });

  it("covers explosive growth, and says so", async () => {
    const rateAt = (time: number): number => 2 ** (time / 5);
    const { low, high, said } = await outcome(streamLog(poissonTimes(rateAt, rateAt(45), 0, 45)), { horizon: 5 });
    const truth = (5 / Math.LN2) * (rateAt(50) - rateAt(45));
    expectWithin(truth, low, high);
    expect(said).toMatch(/explosive/);
  });

  it("takes one swarm after a few small rises for no explosive growth", async () => {
    const weeks = [...Array(30).fill(8), 1, 5, 7, 10, 58];
    const times = weeks.flatMap((count, week) =>
      Array.from({ length: count }, (_, event) => 7 * (week + (event + 0.9) / count)),
    );
    const { high, said } = await outcome(streamLog(times), { horizon: 28 });
    expect(high).toBeLessThan(600);
    expect(said).not.toMatch(/explosive/);
  });

  it("widens after a surge like none before", async () => {
    const { high, said } = await outcome(streamLog([...steadyTimes(2, 0, 300), ...steadyTimes(600, 299.5, 300, 2)]), {
      horizon: 7,
    });
    expect(high).toBeGreaterThan(300);
    expect(said).toMatch(/surge/);
  });
});
