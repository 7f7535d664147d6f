import type { EventLog } from "@aftershock/events";
import { burstyLog, fitted, mapSequences, withLastLaw } from "@aftershock/models/testing";
import { sum } from "@aftershock/numerics";
import { wrapLongitude } from "@aftershock/process";
import { beforeAll, expect, it } from "vitest";
import type { FittedModel } from "../fitting/fitted-model";
import { traceDenoising } from "./denoising";
import { samplesToCsv, samplesToGeoJson } from "./export";
import type { SampleRequest } from "./results";
import { combineSampleParts, sampleEvents } from "./sample";
import { countSampleParts, samplePart } from "./sample-part";

/** Events astride the date line. */
const log: EventLog = {
  ...mapSequences(burstyLog(10, 40), ({ positions: [x, y] = [], ...rest }) => ({
    ...rest,
    positions: [x.map((value) => wrapLongitude(180 + value)), y],
  })),
  space: { kind: "geographic", dimensions: 2 },
};
const sequence = log.sequences[9];

let model: FittedModel;
beforeAll(async () => {
  model = await fitted(log, { model: "kde" });
});

it("gives the same result whatever order its parts are drawn in, and another for another seed", async () => {
  const request = { horizon: 3, samples: 1100, seed: 7 };
  const parts = [];
  for (let index = countSampleParts(request); index-- > 0; )
    parts.push(structuredClone(await samplePart(model, log, request, index)));
  const whole = await sampleEvents(model, log, request);
  expect(parts).toHaveLength(5);
  expect(combineSampleParts(model, log, request, parts)).toEqual(whole);
  expect((await sampleEvents(model, log, { ...request, seed: 8 })).cells).not.toEqual(whole.cells);
});

it("gives each cell the chance that the density integrates to there", async () => {
  const { cells, events, grid } = await sampleEvents(model, log, {
    samples: 8000,
    cellSize: 1,
    bounds: [179, -1, -179, 1],
  });
  expect([events.length, grid]).toEqual([8000, { west: 179, south: -1, cellSize: 1, columns: 2, rows: 2 }]);
  expect(cells).toHaveLength(4);
  for (const { bounds = [], expectedCount, probabilityOfAny } of cells) {
    const nodes = [0, 1].map((axis) =>
      new Float64Array(2500).map((_, node) => bounds[axis] + ((Math.floor(node / 50 ** axis) % 50) + 0.5) / 50),
    );
    const rows = new Int32Array(2500);
    const logs = withLastLaw(
      model,
      sequence,
      ({ space }) => space?.logDensity({ rows, waits: nodes[0] }, rows, nodes) ?? [],
    );
    expect(Math.abs(expectedCount - sum([...logs].map(Math.exp)) / 2500)).toBeLessThan(0.015);
    expect(probabilityOfAny).toBe(expectedCount);
  }
});

it("expects the rate times the horizon, beside what really happened, and reads nothing later", async () => {
  const request = { at: sequence.times[20] + 1e-3, horizon: 8, bounds: [176, -4, 184, 4] };
  const result = await sampleEvents(model, log, request);
  const later = [...sequence.times].filter((time) => time > request.at && time <= request.at + 8);
  expect(Math.abs(result.expectedCount - 8 * sum(model.process.parameters?.rates as number[]))).toBeLessThan(0.3);
  expect(sum(result.cells.map((cell) => cell.expectedCount)) + result.expectedOutside).toBeCloseTo(
    result.expectedCount,
    9,
  );
  expect(result.observed.map(({ time }) => time)).toEqual(later);
  expect(sum(result.cells.map((cell) => cell.observedCount))).toBe(later.length);

  const altered = mapSequences(log, (one) => ({
    ...one,
    positions: one.positions?.map((axis) => axis.map((value, event) => (event > 20 ? 0 : value))),
  }));
  const expectations = ({ cells }: typeof result) =>
    cells.filter((cell) => cell.expectedCount > 0).map(({ bounds, expectedCount }) => [bounds, expectedCount]);
  expect(expectations(await sampleEvents(model, altered, request))).toEqual(expectations(result));
});

it("exports the full grid as CSV, and GeoJSON that is cut at the date line", async () => {
  const result = await sampleEvents(model, log, { cellSize: 0.7, samples: 300 });
  const [header, ...lines] = samplesToCsv(result, "grid").trim().split("\n");
  expect(header).toBe("west,south,east,north,expected_count,probability_of_any,observed_count");
  expect(lines).toHaveLength(Number(result.grid?.columns) * Number(result.grid?.rows));
  expect(lines.length).toBeLessThan(200);
  expect(sum(lines.map((line) => Number(line.split(",")[4])))).toBeCloseTo(1 - result.expectedOutside, 9);
  expect(samplesToCsv(result, "events").trim().split("\n")).toHaveLength(301);

  const geometries = (table: "grid" | "events"): { type: string; coordinates: number[] }[] =>
    JSON.parse(samplesToGeoJson(result, table)).features.map((feature: { geometry: object }) => feature.geometry);
  const all = [...geometries("grid"), ...geometries("events")];
  expect(new Set(all.map(({ type }) => type))).toEqual(new Set(["Polygon", "MultiPolygon", "Point"]));
  expect(Math.max(...all.flatMap(({ coordinates }) => coordinates.flat(4).map(Math.abs)))).toBe(180);
});

it("warns when futures are stopped at the cap", async () => {
  const { cappedSamples, warnings } = await sampleEvents(model, log, { horizon: 100, samples: 10, maxEvents: 5 });
  expect([cappedSamples, warnings]).toEqual([10, [expect.stringContaining("lower bounds")]]);
});

it.each<[SampleRequest, RegExp]>([
  [{ samples: 0 }, /number of samples/],
  [{ horizon: -1 }, /horizon must be/],
  [{ horizon: 1e9 }, /shorten the horizon/],
  [{ cellSize: 1e-4 }, /Use larger cells/],
  [{ bounds: [0, 1, 2] }, /four numbers/],
  [{ sequence: "nowhere" }, /no sequence "nowhere"/],
  [{ sampler: "fast" }, /Only dstpp/],
])("refuses %j", async (request, message) => {
  await expect(sampleEvents(model, log, request)).rejects.toThrow(message);
});

it("refuses models that cannot answer", async () => {
  await expect(sampleEvents(await fitted(log, { model: "poisson" }), log)).rejects.toThrow(/says nothing of positions/);
  await expect(traceDenoising(model, log)).rejects.toThrow(/Only dstpp/);
});
