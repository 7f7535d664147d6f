import { Random } from "@aftershock/base";
import type { EventLog } from "@aftershock/events";
import { fit } from "@aftershock/inference";
import { expect, it } from "vitest";
import { burstyLog, mapSequences } from "../../testing/sample-logs";
import { Frame } from "../frame";
import { KdeLikelihood } from "../kde/likelihood";
import { MagnitudeLaw } from "../magnitudes";
import { fitted } from "../testing/fitted";
import { cataloguesOf } from "./catalogue";
import { etasLikelihood } from "./likelihood";
import { START } from "./triggering";

const pause = async (): Promise<void> => {};

const TRUTH = { backgroundRate: 1, K: 0.02, alpha: 1.2, c: 0.01, p: 1.3, d: 0.05, gamma: 0.5, q: 2.5, bValue: 1 };

/** A catalogue grown as a branching process, generation by generation. It shares no code with the model. */
function branchingCatalogue(span: number): EventLog {
  const random = new Random(4);
  const { backgroundRate, K, alpha, c, p, d, gamma, q, bValue } = TRUTH;
  const size = (): number => Math.min(4, random.exponential() / (bValue * Math.LN10));
  const events: number[][] = [];
  for (let time = random.exponential(); time < span; time += random.exponential() / backgroundRate) {
    events.push([time, 5 * random.normal(), 5 * random.normal(), size()]);
  }
  for (const [time, x, y, magnitude] of events) {
    const children = (K * Math.exp(alpha * magnitude) * c ** (1 - p)) / (p - 1);
    for (let total = random.exponential(); total < children; total += random.exponential()) {
      const delay = c * (random.uniform() ** (1 / (1 - p)) - 1);
      const radius = d * Math.exp(gamma * magnitude) * Math.sqrt(random.uniform() ** (1 / (1 - q)) - 1);
      const angle = 2 * Math.PI * random.uniform();
      if (time + delay < span)
        events.push([time + delay, x + radius * Math.cos(angle), y + radius * Math.sin(angle), size()]);
    }
  }
  events.sort((a, b) => a[0] - b[0]);
  const [times, x, y, sizes] = [0, 1, 2, 3].map((column) => Float64Array.from(events, (event) => event[column]));
  const sequence = {
    id: "0",
    times,
    marks: new Int32Array(times.length),
    positions: [x, y],
    magnitudes: sizes.map((size) => 3 + size),
  };
  return {
    sequences: [sequence],
    marks: ["event"],
    clock: { kind: "number" },
    space: { kind: "euclidean", dimensions: 2 },
  };
}

async function expectGradient(
  point: Float64Array,
  at: (point: Float64Array, slopes: Float64Array) => Promise<number>,
): Promise<void> {
  const slopes = new Float64Array(point.length);
  await at(point, slopes);
  for (const index of point.keys()) {
    const nudged = (step: number) => at(point.with(index, point[index] + step), new Float64Array(point.length));
    expect(slopes[index]).toBeCloseTo(((await nudged(1e-5)) - (await nudged(-1e-5))) / 2e-5, 4);
  }
}

/** Later parts of streams, with quiet ends and some positions missing. */
function awkwardLog(dimensions: 1 | 2 | 3): EventLog {
  const log = mapSequences(burstyLog(3, 30), (one) => {
    const [x, y] = one.positions ?? [];
    const positions = [x.map((value, event) => (event % 7 === 3 ? Number.NaN : value)), y, y.toReversed()].slice(
      0,
      dimensions,
    );
    return {
      ...one,
      positions,
      history: 10,
      window: { start: (one.times[9] + one.times[10]) / 2, end: Number(one.times.at(-1)) + 1 },
    };
  });
  return { ...log, space: { kind: "euclidean", dimensions } };
}

it.each([1, 2, 3] as const)("has the gradients that finite differences give, in %i dimensions", async (dimensions) => {
  const log = awkwardLog(dimensions);
  const frame = new Frame({ kind: "euclidean", dimensions }, Frame.measure(log));
  const catalogues = await cataloguesOf(
    log,
    { frame, magnitudes: new MagnitudeLaw(MagnitudeLaw.measure(log)), meanGap: 1, window: 6 },
    pause,
  );
  for (const p of [1, 1.4])
    await expectGradient(START.with(4, p), (point, slopes) => etasLikelihood(catalogues, point, { slopes }, pause));
  const kde = new KdeLikelihood(log, frame, 1, 6);
  await expectGradient(Float64Array.of(-1.5, 0.5, 0.3), (point, slopes) => kde.at(point, slopes, pause));
});

it.each(["etas", "kde"])("gives %s one likelihood in fitting and in evaluation, under a cut-off", async (model) => {
  const reported: unknown[] = [];
  const { summary } = await fit(
    { train: burstyLog(8, 40, 2), validation: awkwardLog(2) },
    { model, options: { window: 6 } },
    { onEpoch: ({ validationLogLikelihood }) => void reported.push(validationLogLikelihood) },
  );
  expect(summary.metrics.validation?.logLikelihood).toBeCloseTo(Number(reported.at(-1)), 8);
});

it("recovers the parameters of a branching process", async () => {
  const { process } = await fitted(branchingCatalogue(2000), { model: "etas", options: { window: 128 } });
  for (const [name, truth] of Object.entries(TRUTH)) {
    const found = Number([process.parameters?.[name]].flat()[0]);
    expect(Math.abs(found / truth - 1), `${name} is ${found}`).toBeLessThan(name === "c" || name === "K" ? 0.3 : 0.15);
  }
});

it("keeps a main shock through the cut-off, and otherwise the latest events", async () => {
  const log = burstyLog(1, 40);
  const [sequence] = log.sequences;
  const units = {
    frame: new Frame({ kind: "euclidean", dimensions: 2 }, Frame.measure(log)),
    magnitudes: new MagnitudeLaw(Float64Array.of(3, 0.4, 8)),
    meanGap: 1,
    window: 5,
  };
  const magnitudes = sequence.times.map((_, event) => (event === 0 ? 8 : 3));
  const [{ lastChildren }] = await cataloguesOf({ ...log, sequences: [{ ...sequence, magnitudes }] }, units, pause);
  expect([...lastChildren.subarray(0, 4)]).toEqual([40, 5, 6, 7]);
});
