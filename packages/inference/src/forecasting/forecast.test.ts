import { countEvents } from "@aftershock/events";
import { streamOf } from "@aftershock/models/testing";
import { mean } from "@aftershock/numerics";
import { createProcess } from "@aftershock/process";
import { describe, expect, it } from "vitest";
import { combineForecastParts, forecast } from "./forecast";
import { countForecastParts, forecastPart } from "./forecast-part";
import { simulate } from "./simulate";
import { simulateProcess } from "./simulate-process";

const HAWKES = { baseline: 1, branching: 0.6, decay: 2 };
const hawkes = createProcess("hawkes", HAWKES);
const explosive = createProcess("hawkes", { ...HAWKES, branching: 1.5 });

describe("forecast", () => {
  it("gives Poisson counts for a Poisson process", async () => {
    const model = createProcess("poisson", { rates: [2, 0.1] });
    const log = { ...streamOf([7]), marks: model.marks };
    const [one] = (await forecast(model, log, { horizon: 5, samples: 20_000 })).forecasts;
    expect([one.from, one.to]).toEqual([7, 12]);
    expect(one.marks[0].count.quantiles).toEqual({ 0.05: 5, 0.25: 8, 0.5: 10, 0.75: 12, 0.95: 15 });
    expect(one.marks[1].probabilityOfAny).toBeCloseTo(1 - Math.exp(-0.5), 1.8);
    expect(one.fan.mean).toEqual(one.times.map((time) => expect.closeTo(2.1 * (time - 7), 0.8)));
    expect(one.paths).toHaveLength(5);
    expect(one.paths.flatMap(({ times }) => times).every((time) => time > 7 && time <= 12)).toBe(true);
  });

  it.each([0, 0.4])("has the mean count of a Hawkes process after a burst and a quiet time of %d", async (elapsed) => {
    const burst = [0.01, 0.033, 0.072, 0.1];
    const rate = burst.reduce((sum, time) => sum + 1.2 * Math.exp(-2 * (0.1 + elapsed - time)), 1);
    // The mean rate relaxes to baseline / (1 − branching) at the rate decay·(1 − branching).
    const expected = 2.5 * 2 + ((rate - 2.5) * -Math.expm1(-0.8 * 2)) / 0.8;
    const [one] = (await forecast(hawkes, streamOf(burst), { horizon: 2, samples: 10_000, elapsed })).forecasts;
    expect(one.count.mean / expected).toBeCloseTo(1, 1.4);
  });

  it("covers about 90% of simulated outcomes with its 90% intervals", async () => {
    const { log } = await simulateProcess("hawkes", HAWKES, { sequences: 400, horizon: 20, seed: 9 });
    const { forecasts } = await forecast(hawkes, log, { at: 10, horizon: 10, samples: 200, paths: 0 });
    const covered = forecasts.map(({ count: { quantiles } }, index) => {
      const outcome = log.sequences[index].times.filter((time) => time > 10).length;
      return Number(outcome >= quantiles[0.05] && outcome <= quantiles[0.95]);
    });
    expect(mean(covered)).toBeGreaterThan(0.87);
    expect(mean(covered)).toBeLessThan(0.945);
  });

  it("is the same when its parts are computed apart, in any order, and sent as JSON", async () => {
    const { log } = await simulateProcess("hawkes", HAWKES, { sequences: 3, horizon: 5 });
    const request = { horizon: 2, samples: 900, seed: 4 };
    const parts = [];
    for (let index = countForecastParts(log, request) - 1; index >= 0; index--) {
      parts.push(JSON.parse(JSON.stringify(await forecastPart(hawkes, log, request, index))));
    }
    const whole = await forecast(hawkes, log, request);
    expect(parts.length).toBeGreaterThan(3);
    expect(combineForecastParts(parts)).toEqual(whole);
    expect((await forecast(hawkes, log, { ...request, sequences: ["2"] })).forecasts).toEqual([whole.forecasts[2]]);
    expect((await forecast(hawkes, log, { ...request, seed: 5 })).forecasts).not.toEqual(whole.forecasts);
  });

  it("stops an explosive process at the cap, and says so", async () => {
    const { forecasts, warnings } = await forecast(explosive, streamOf([0]), {
      horizon: 50,
      samples: 20,
      maxEvents: 300,
    });
    expect(forecasts[0]).toMatchObject({ cappedPaths: 20, count: { mean: 300 } });
    expect(warnings[0]).toMatch(/20 of 20 paths.*cap of 300/);
  });

  it("refuses a horizon that would take for ever, and stops when aborted", async () => {
    await expect(forecast(hawkes, streamOf([0]), { horizon: 1e12 })).rejects.toThrow(/Shorten the horizon/);
    await expect(forecast(hawkes, streamOf([0]), { horizon: 0 })).rejects.toThrow(/horizon must be/);
    const signal = AbortSignal.abort(new Error("Stopped"));
    await expect(forecast(hawkes, streamOf([0]), { horizon: 9 }, { signal })).rejects.toThrow("Stopped");
  });
});

describe.each([
  ["one path at a time", hawkes],
  ["side by side", { ...hawkes, process: { read: hawkes.process.read, branch: hawkes.process.branch, dispose() {} } }],
])("simulate, %s", (_, model) => {
  it("draws as many events as theory expects, within the window", async () => {
    const { log, warnings } = await simulate(model, { sequences: 600, horizon: 10, start: 100 });
    expect(countEvents(log) / 600 / (25 - (1.5 * -Math.expm1(-8)) / 0.8)).toBeCloseTo(1, 1);
    expect(log.sequences[599].window).toEqual({ start: 100, end: 110 });
    expect(
      log.sequences.every(({ times }) => times.every((time, i) => time > (times[i - 1] ?? 100) && time <= 110)),
    ).toBe(true);
    expect(warnings).toEqual([]);
  });

  it("ends the window at the last event when a count or the cap ends the sequence", async () => {
    const counted = await simulate(model, { events: 7 });
    const capped = await simulate(model, { horizon: 1000, maxEvents: 7 });
    expect(capped.log).toEqual(counted.log);
    expect(counted.log.sequences[0].window?.end).toBe(counted.log.sequences[0].times[6]);
    expect([counted.cappedSequences, capped.cappedSequences]).toEqual([0, 1]);
  });

  it("warns where the number of events ends a sequence before its horizon, and only there", async () => {
    const { log, warnings, cappedSequences } = await simulate(model, { horizon: 900, events: 7, start: 100 });
    const lasted = Number((log.sequences[0].times[6] - 100).toPrecision(3));
    expect(warnings).toEqual([expect.stringContaining(`7 events that were asked for, after ${lasted} of a horizon`)]);
    expect(cappedSequences).toBe(0);
    expect((await simulate(model, { events: 7 })).warnings).toEqual([]);
    expect((await simulate(model, { horizon: 2, events: 700 })).warnings).toEqual([]);
  });
});

it("stops the simulation of an explosive process at a default cap", async () => {
  const { log, warnings } = await simulate(explosive, { horizon: 100 });
  expect(countEvents(log)).toBe(100_000);
  expect(warnings[0]).toMatch(/cap of 100000 events.*explosive/);
});
