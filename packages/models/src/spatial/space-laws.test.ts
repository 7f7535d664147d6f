import { Random } from "@aftershock/base";
import { type EventLog, type EventSequence, type Space, sliceEvents } from "@aftershock/events";
import type { FittedModel } from "@aftershock/inference";
import { evaluate, fit, predict, resolveFitRequest } from "@aftershock/inference";
import { mean, sum } from "@aftershock/numerics";
import type { Model, NextEventLaw } from "@aftershock/process";
import { distanceBetween, greatCircleKm, logLikelihood, wrapLongitude } from "@aftershock/process";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { burstyLog, mapSequences, nonFiniteNumbers } from "../testing/sample-logs";
import { fitted, logOf, withLastLaw } from "./testing/fitted";

const NEURAL = { epochs: 3, minSteps: 4 };
const FLOW = { ...NEURAL, time: "poisson", flowWidth: 8, stages: 1, flowSteps: 1 };
const QUICK: Record<string, Record<string, unknown>> = {
  kde: { window: 8 },
  etas: { window: 8, iterations: 10 },
  "kernel-mixture": { ...NEURAL, window: 8, backgroundKernels: 8 },
  dstpp: { ...NEURAL, width: 8, denoiserWidth: 16, anchors: 4, window: 4, likelihoodSteps: 4, fastSteps: 8 },
  cnf: FLOW,
  tvcnf: FLOW,
  njsde: { ...NEURAL, width: 8, components: 4 },
  nstpp: { ...NEURAL, width: 8, window: 4, flowWidth: 8, stages: 1, flowSteps: 1 },
  deepstpp: { ...NEURAL, width: 8, window: 4, backgroundPoints: 4 },
};

const log = burstyLog(10, 30);
const history = sliceEvents(log.sequences[0], 0, 14);
const WAIT = 0.5;
const PROBED = [0.2, 0.1];

function atOneWait(count: number): [{ rows: Int32Array; waits: Float64Array }, Int32Array] {
  return [{ rows: new Int32Array(count), waits: new Float64Array(count).fill(WAIT) }, new Int32Array(count)];
}

/** The log-density of one position after each of a law's histories. */
function probe({ size, space }: NextEventLaw): number[] {
  const [at, marks] = atOneWait(size);
  const positions = PROBED.map((value) => new Float64Array(size).fill(value));
  return [...(space?.logDensity({ ...at, rows: marks.map((_, row) => row) }, marks, positions) ?? [])];
}

function probeAll({ process }: Model, sequence: EventSequence): number[] {
  return Array.from(process.read([sequence]), ({ law }) => probe(law)).flat();
}

function moved(source: EventLog, space: Space, change: (value: number, axis: number) => number): EventLog {
  const sequences = mapSequences(source, (one) => ({
    ...one,
    positions: one.positions?.map((column, axis) => column.map((value) => change(value, axis))),
  }));
  return { ...sequences, space };
}

/** The midpoint rule on a grid that is fine about `centre` and reaches far into the tails. */
function quadrature(centre: number[], side: number): { columns: Float64Array[]; volumes: Float64Array } {
  const scale = 0.3;
  const reach = 5;
  const volumes = new Float64Array(side ** centre.length).fill(1);
  const columns = centre.map((middle, axis) =>
    volumes.map((_, node) => {
      const u = reach * ((2 * (Math.floor(node / side ** axis) % side) + 1) / side - 1);
      volumes[node] *= (scale * Math.cosh(u) * 2 * reach) / side;
      return middle + scale * Math.sinh(u);
    }),
  );
  return { columns, volumes };
}

describe.each(Object.keys(QUICK))("%s", (name) => {
  const request = { model: name, options: QUICK[name] };
  let model: FittedModel;
  beforeAll(async () => {
    model = await fitted(log, request);
  });
  afterAll(() => model?.process.dispose());

  it("has a density of positions that integrates to 1, and that its samples and its mean follow", () => {
    withLastLaw(model, history, ({ space }) => {
      const centre = history.positions?.map((axis) => axis[13]) ?? [];
      const { columns, volumes } = quadrature(centre, name === "dstpp" ? 40 : 120);
      const masses =
        space?.logDensity(...atOneWait(volumes.length), columns).map((log, node) => Math.exp(log) * volumes[node]) ??
        volumes;
      // The diffusion's exact density is the joint one; that of the wait, which it is divided by, is an estimate.
      expect(Math.abs(sum(masses) - 1)).toBeLessThan(name === "dstpp" ? 0.1 : 0.02);

      const drawn = space?.sample(...atOneWait(3000), new Random(1)) ?? [];
      for (const radius of [0.3, 1, 2]) {
        const isNear = ([xs, ys]: Float64Array[], index: number) =>
          Math.hypot(xs[index] - centre[0], ys[index] - centre[1]) < radius;
        const expected = sum(masses.filter((_, node) => isNear(columns, node))) / sum(masses);
        expect(Math.abs(drawn[0].filter((_, index) => isNear(drawn, index)).length / 3000 - expected)).toBeLessThan(
          0.05,
        );
      }
      space?.mean(...atOneWait(1)).forEach(([value], axis) => {
        expect(
          Math.abs(value - sum(masses.map((mass, node) => mass * columns[axis][node])) / sum(masses)),
        ).toBeLessThan(name === "dstpp" ? 0.3 : 0.05);
      });
    });
  });

  it("never lets a later event alter where an earlier one was expected", () => {
    const shifted = (column: Float64Array) => column.map((value, event) => (event < 9 ? value : value + 1.5));
    const changed = {
      ...history,
      times: shifted(history.times),
      // Onto the probe, where even the narrowest kernel is felt.
      positions: history.positions?.map((column, axis) => column.slice().fill(PROBED[axis], 9)),
      magnitudes: history.magnitudes && shifted(history.magnitudes),
    };
    const before = probeAll(model, history);
    const after = probeAll(model, changed);
    expect(after.slice(0, 9)).toEqual(before.slice(0, 9));
    expect(after[9] === before[9]).toBe(name === "cnf");
  });

  it("places events on a grown path as it does after reading them, beyond its window too", () => {
    const paths = model.process.branch(sliceEvents(history, 0, 3), 1);
    for (let event = 3; event < 14; event++) {
      const { marks, positions, magnitudes } = sliceEvents(history, event, event + 1);
      paths.advance({
        waits: Float64Array.of(history.times[event] - history.times[event - 1]),
        marks,
        positions,
        magnitudes,
      });
    }
    const grown = probe(paths.law());
    paths.dispose();
    expect(grown[0]).toBeCloseTo(withLastLaw(model, history, probe)[0], 3);
  });

  it("shifts its log-likelihood by −2 log c when positions are multiplied by c", async () => {
    const scaled = moved(log, { kind: "euclidean", dimensions: 2 }, (value) => 5e6 + 1000 * value);
    const other = await fitted(scaled, request);
    const two = (source: EventLog) => ({ ...source, sequences: source.sequences.slice(0, 2) });
    expect(logLikelihood(other, two(scaled)) + 2 * Math.log(1000)).toBeCloseTo(logLikelihood(model, two(log)), 2);
    other.process.dispose();
  });

  it("scores and predicts alike on the date line and away from it", async () => {
    const results = [];
    for (const meridian of [20, 180]) {
      const data = moved(log, { kind: "geographic", dimensions: 2 }, (value, axis) =>
        axis === 0 ? wrapLongitude(meridian + value) : value - 20,
      );
      const own = await fitted(data, request);
      const { metrics } = await evaluate(own, { ...data, sequences: data.sequences.slice(0, 2) });
      const [longitude] = predict(own, data, { sequences: ["0"] }).predictions[0].position ?? [];
      results.push([
        metrics.spaceLogLikelihood,
        metrics.distance,
        Number(metrics.distanceKm) / 100,
        wrapLongitude(longitude - meridian),
      ]);
      own.process.dispose();
    }
    for (const [index, value] of results[0].entries()) expect(results[1][index]).toBeCloseTo(Number(value), 2);
    expect(results[1][1]).toBeLessThan(2);
  });

  it.each([1, 3] as const)("has a density that integrates to 1 in %i dimensions", async (dimensions) => {
    const random = new Random(2);
    const data = logOf([6, 20], { kind: "euclidean", dimensions }, (last) => ({
      wait: random.exponential(),
      position: Array.from({ length: dimensions }, (_, axis) => 0.7 * (last?.[axis] ?? 0) + 0.7 * random.normal()),
    }));
    const own = await fitted(data, request);
    const first = sliceEvents(data.sequences[0], 0, 1);
    const { columns, volumes } = quadrature(
      first.positions?.map(([value]) => value) ?? [],
      dimensions === 1 ? 500 : name === "dstpp" ? 14 : 40,
    );
    const logs = withLastLaw(
      own,
      first,
      ({ space }) => space?.logDensity(...atOneWait(volumes.length), columns) ?? volumes,
    );
    own.process.dispose();
    expect(Math.abs(sum(logs.map((log, node) => Math.exp(log) * volumes[node])) - 1)).toBeLessThan(
      name === "dstpp" || dimensions === 3 ? 0.15 : 0.01,
    );
  });

  it.each([
    ["missing positions", (value: number) => (Math.floor(value * 1000) % 5 === 0 ? Number.NaN : value)],
    ["one position for all", () => 3],
  ])("gives finite scores with %s", async (_, change) => {
    const { model: own, summary } = await fit(
      moved(burstyLog(8, 16), { kind: "euclidean", dimensions: 2 }, change),
      request,
    );
    own.process.dispose();
    expect(summary.metrics.test?.distance).toBeGreaterThanOrEqual(0);
    expect(nonFiniteNumbers(summary.metrics)).toEqual([]);
  });
});

it("measures distances the short way across the date line", () => {
  expect(distanceBetween({ kind: "geographic", dimensions: 2 }, [179, 0], [-178, 4])).toBeCloseTo(5, 9);
  expect(greatCircleKm([179.5, 0], [-179.5, 0])).toBeCloseTo(111.195, 2);
  expect(greatCircleKm([10, 0], [-70, 90])).toBeCloseTo(10_007.56, 1);
});

it("measures the distance from the position that was expected before the event", async () => {
  const model = await fitted(log, { model: "kde" });
  const errors = [5, 6, 7].map((event) => {
    const [{ position = [] }] = predict(model, { ...log, sequences: [sliceEvents(history, 0, event)] }).predictions;
    return Math.hypot(...position.map((value, axis) => value - Number(history.positions?.[axis][event])));
  });
  const { metrics } = await evaluate(model, { ...log, sequences: [{ ...sliceEvents(history, 0, 8), history: 5 }] });
  expect(metrics.distance).toBeCloseTo(mean(errors), 9);
});

it("refuses named places where kernels need distances, and data with no position at all", async () => {
  const traits = {
    marks: ["event"],
    clock: log.clock,
    space: { kind: "places", dimensions: 1, places: ["a", "b"] } as Space,
  };
  for (const model of ["kde", "etas", "kernel-mixture"])
    expect(() => resolveFitRequest({ model }, traits)).toThrow(/named places. Use dstpp/);
  await expect(
    fit(
      moved(log, { kind: "euclidean", dimensions: 2 }, () => Number.NaN),
      { model: "etas" },
    ),
  ).rejects.toThrow(/No training event has a position/);
});

it("is tried by auto on data with positions", async () => {
  const { model, summary } = await fit(burstyLog(12, 24), { options: { budget: 5 } });
  model.process.dispose();
  expect(summary.candidates?.map((candidate) => candidate.model)).toEqual(expect.arrayContaining(["kde", "etas"]));
  expect(model.answers).toContain("space");
  expect(summary.metrics.test?.spaceLogLikelihood).toBeGreaterThan(-2.5);
});
