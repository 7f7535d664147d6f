import { Random } from "@aftershock/base";
import { mean, standardDeviation } from "@aftershock/numerics";
import { beforeAll, describe, expect, it } from "vitest";
import { forecastData } from "../data-forecast/forecast-data";
import { fit } from "../fitting/fit";
import type { FittedModel } from "../fitting/fitted-model";
import { forecast } from "../forecasting/forecast";
import { simulate } from "../forecasting/simulate";
import { sampleEvents } from "../sampling/sample";
import { quakeLog, usualQuakes, withAftershocks } from "../testing/earthquakes";
import { thin } from "./counts";

const FITTED_DAYS = 400;
const usual = usualQuakes(900, new Random(1));
const shock = { time: 500, x: 11, y: 41, magnitude: 6.5 };
const log = quakeLog(usual, 3);

/** The usual events and a large shock's, less the small ones that come soon after it. */
function afterShock(factor: number): typeof log {
  const quakes = [...usual, ...withAftershocks(shock, 900, new Random(2), factor)];
  const isListed = ({ time, magnitude }: typeof shock): boolean =>
    time <= shock.time || magnitude >= shock.magnitude - 4.8 - Math.log10(time - shock.time);
  return quakeLog(quakes.filter(isListed), 3);
}

let model: FittedModel;
beforeAll(async () => {
  ({ model } = await fit(
    {
      train: quakeLog(
        usual.filter(({ time }) => time < FITTED_DAYS),
        3,
      ),
    },
    { model: "etas" },
  ));
});

describe("whole futures", () => {
  const request = { at: shock.time + 0.5, horizon: 2, samples: 250, fixedParameters: true };
  const data = afterShock(1);

  it("have the counts and places of the same model drawn event by event", async () => {
    const stepwise = { ...model, process: { ...model.process, futures: undefined } };
    const [whole, steps] = await Promise.all(
      [model, stepwise].map((own) =>
        sampleEvents(own, data, { ...request, cellSize: 0.02, bounds: [10.98, 40.98, 11.02, 41.02] }),
      ),
    );
    expect(Math.abs(whole.expectedCount / steps.expectedCount - 1)).toBeLessThan(0.08);
    const near = [whole, steps].map(({ expectedOutside, expectedCount }) => 1 - expectedOutside / expectedCount);
    expect(near[1]).toBeGreaterThan(0.2);
    expect(Math.abs(near[0] - near[1])).toBeLessThan(0.04);
  });

  it("only gain events with a longer horizon, and say when they are stopped", async () => {
    const over = (horizon: number, maxEvents?: number) =>
      forecast(model, data, { ...request, samples: 2, fixedParameters: false, horizon, maxEvents });
    const [short, long] = [await over(1), await over(5)].map(({ forecasts }) => forecasts[0].paths[0]);
    expect(long.times.length).toBeGreaterThan(short.times.length);
    expect(long.magnitudes?.slice(0, short.times.length)).toEqual(short.magnitudes);
    const capped = await over(5, 3);
    expect(capped.forecasts[0]).toMatchObject({ cappedPaths: 2, count: { mean: 3 } });
    expect(capped.warnings.join()).toContain("stopped at the cap");
  });
});

describe("a forecast that adapts", () => {
  it.each([2, 20])("follows a shock %s times as productive as usual", async (factor) => {
    const request = { at: shock.time + 0.25, horizon: 3, samples: 200, paths: 0 };
    const { forecasts, notes = [] } = await forecast(model, afterShock(factor), request);
    const [{ count, observed = 0 }] = forecasts;
    expect(Math.abs(Math.log(count.quantiles[0.5] / observed))).toBeLessThan(Math.log(1.5));
    expect(count.quantiles[0.05]).toBeLessThan(observed);
    expect(count.quantiles[0.95]).toBeGreaterThan(observed);
    expect(notes.join()).toMatch(/since the magnitude 6\.5.*being missed/);
  });

  it("stays calibrated in quiet times", async () => {
    const ranks: number[] = [];
    const errors: number[] = [];
    for (let at = FITTED_DAYS; at < 890; at += 14) {
      const [{ count, observed = 0 }] = (await forecast(model, log, { at, horizon: 7, samples: 100, paths: 0 }))
        .forecasts;
      ranks.push(Number(observed >= count.quantiles[0.05] && observed <= count.quantiles[0.95]));
      errors.push(Math.log((count.quantiles[0.5] + 1) / (observed + 1)));
    }
    expect(mean(ranks)).toBeGreaterThan(0.8);
    expect(Math.abs(mean(errors))).toBeLessThan((3 * standardDeviation(errors)) / Math.sqrt(errors.length));
  });

  it("is named by one that does not, while a sequence is in progress", async () => {
    const warningsAt = async (at: number) =>
      (await forecastData(afterShock(2), { at, horizon: 1, samples: 50 })).warnings.join();
    expect(await warningsAt(shock.time + 0.1)).toMatch(/magnitude 6\.5 .* the model "etas"/);
    expect(await warningsAt(shock.time - 1)).not.toContain("etas");
  });
});

describe("counts by magnitude", () => {
  it("agree with the marks that are their bins, and with the table", async () => {
    const request = { at: shock.time + 1, horizon: 7, samples: 50, magnitudes: [4, 3] };
    const { forecasts, magnitudeTable } = await forecast(model, afterShock(2), request);
    const [{ magnitudes = [], marks }] = forecasts;
    const { mark, fan, ...large } = marks[1];
    expect(magnitudes[0]).toEqual({ atLeast: 3, ...large });
    expect(magnitudeTable?.mainShock).toEqual({ time: shock.time, magnitude: shock.magnitude });
    expect(magnitudeTable?.windows[1].magnitudes).toEqual(magnitudes);
    const means = magnitudeTable?.windows.map((window) => window.magnitudes[1].count.mean);
    expect(means).toEqual(means?.toSorted((a, b) => a - b));

    const [drawn] = (await simulate(model, { events: 150 })).log.sequences;
    expect([...drawn.marks]).toEqual(Array.from(drawn.magnitudes ?? [], (magnitude) => Number(magnitude >= 3)));
  });

  it("follow the Gutenberg–Richter law with no model, and are refused without magnitudes", async () => {
    const plain = quakeLog(usual);
    const { forecasts, magnitudeTable } = await forecastData(plain, { horizon: 30, magnitudes: [3] });
    const [{ count, magnitudes = [] }] = forecasts;
    expect(magnitudes[0].count.mean / count.mean).toBeCloseTo(0.1, 1);
    expect(magnitudeTable?.windows[2].magnitudes[0].probabilityOfAny).toBeCloseTo(magnitudes[0].probabilityOfAny, 10);
    const without = { ...plain, sequences: [{ ...plain.sequences[0], magnitudes: undefined }] };
    await expect(forecastData(without, { horizon: 30, magnitudes: [3] })).rejects.toThrow(/no magnitudes/);
  });

  it("thin a Poisson count to a Poisson count", () => {
    const counts: Record<number, number> = {};
    for (let count = 0, mass = Math.exp(-20); count < 100; mass *= 20 / ++count) counts[count] = mass;
    const { count, probabilityOfAny } = thin(counts, 0.1, [0.05, 0.5, 0.95]);
    expect(probabilityOfAny).toBeCloseTo(1 - Math.exp(-2), 10);
    expect(count.mean).toBeCloseTo(2, 10);
    expect(count.quantiles).toEqual({ 0.05: 0, 0.5: 2, 0.95: 5 });
  });
});

it("warns of a map that begins before the data", async () => {
  const { warnings } = await sampleEvents(model, log, { at: -100, horizon: 1, samples: 5 });
  expect(warnings.join()).toContain("before the data begin");
});
