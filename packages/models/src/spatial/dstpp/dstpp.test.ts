import { Random } from "@aftershock/base";
import type { EventLog, Space } from "@aftershock/events";
import type { FittedModel, SampleRequest } from "@aftershock/inference";
import { evaluate, sampleEvents, traceDenoising } from "@aftershock/inference";
import { LOG_SQRT_TWO_PI, mean, spearman, standardDeviation } from "@aftershock/numerics";
import { logLikelihood } from "@aftershock/process";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { fitted, logOf } from "../testing/fitted";

const PLANE: Space = { kind: "euclidean", dimensions: 2 };
const SMALL = {
  width: 8,
  window: 2,
  heads: 1,
  denoiserWidth: 32,
  anchors: 0,
  learningRate: 0.02,
  epochs: 12,
  batchSize: 4,
};

function train(log: EventLog, options: object = {}): Promise<FittedModel> {
  return fitted(log, { model: "dstpp", options: { ...SMALL, ...options } });
}

async function draw(model: FittedModel, log: EventLog, request: SampleRequest = {}) {
  const { events } = await sampleEvents(model, log, request);
  const [x, y] = [0, 1].map((axis) => events.map(({ position = [] }) => position[axis]));
  return { events, logWaits: events.map(({ wait }) => Math.log(wait)), x, y };
}

describe("where the place depends on the wait and on the last event", () => {
  const random = new Random(1);
  const X_SPREAD = 0.4;
  const Y_SPREAD = 0.8;
  const centreOf = (logWait: number, lastY: number): number[] => [2 * Math.tanh(logWait), 0.8 * lastY];
  const simulate = (sequences: number): EventLog =>
    logOf([sequences, 50], PLANE, (last) => {
      const logWait = random.normal();
      const [x, y] = centreOf(logWait, last?.[1] ?? 0);
      return { wait: Math.exp(logWait), position: [x + X_SPREAD * random.normal(), y + Y_SPREAD * random.normal()] };
    });
  const training = simulate(160);
  const held = simulate(12);
  const truth = mean(
    held.sequences.flatMap(({ times, positions: [xs, ys] = [] }) =>
      Array.from(times.subarray(1), (time, last) => {
        const logWait = Math.log(time - times[last]);
        const [x, y] = centreOf(logWait, ys[last]);
        const squares = logWait ** 2 + ((xs[last + 1] - x) / X_SPREAD) ** 2 + ((ys[last + 1] - y) / Y_SPREAD) ** 2;
        return -squares / 2 - 3 * LOG_SQRT_TWO_PI - Math.log(X_SPREAD * Y_SPREAD) - logWait;
      }),
    ),
  );
  let joint: FittedModel;
  let ablation: FittedModel;
  beforeAll(async () => {
    joint = await train(training);
    ablation = await train(training, { independent: true, epochs: 6 });
  });
  afterAll(() => {
    for (const model of [joint, ablation]) model?.process.dispose();
  });

  it("comes close to the true likelihood, and neither it nor its bound exceeds the truth beyond noise", async () => {
    const { metrics } = await evaluate(joint, held);
    expect(metrics.logLikelihood).toBeGreaterThan(truth - 0.1);
    expect(metrics.logLikelihood).toBeLessThan(truth + 0.03);
    expect(metrics.logLikelihoodBound).toBeGreaterThan(truth - 0.25);
    expect(metrics.logLikelihoodBound).toBeLessThan(truth + 0.1);
  });

  it("learns the dependence, which the ablation cannot", async () => {
    const together = await draw(joint, held);
    const apart = await draw(ablation, held);
    expect(spearman(together.logWaits, together.x)).toBeGreaterThan(0.9);
    expect(Math.abs(spearman(apart.logWaits, apart.x))).toBeLessThan(0.1);
    expect(logLikelihood(ablation, held)).toBeLessThan(truth - 0.9);
  });

  it.each(["fast", "ancestral"] as const)("draws from the true law with the %s sampler", async (sampler) => {
    const { logWaits, x, y } = await draw(joint, held, { sampler });
    const lastY = Number(held.sequences.at(-1)?.positions?.[1].at(-1));
    const spreads = [
      logWaits,
      x.map((value, sample) => (value - 2 * Math.tanh(logWaits[sample])) / X_SPREAD),
      y.map((value) => (value - 0.8 * lastY) / Y_SPREAD),
    ];
    for (const values of spreads) {
      expect(Math.abs(mean(values))).toBeLessThan(0.25);
      expect(Math.abs(standardDeviation(values) - 1)).toBeLessThan(0.15);
    }
  });

  it("moves the place with the wait after a quiet time", async () => {
    expect(mean((await draw(joint, held, { elapsed: 2.5 })).x)).toBeGreaterThan(1.3);
  });

  it("traces samples from unrelated noise to events, with co-attention that the ablation lacks", async () => {
    const { frames } = await traceDenoising(joint, held, { sampler: "ancestral", steps: 120 });
    const first = frames[0];
    const last = frames[frames.length - 1];
    expect([first.step, first.noise, last.step, last.noise]).toEqual([120, 1, 0, 0]);
    expect(frames.length).toBeLessThanOrEqual(50);
    expect(Math.abs(spearman(first.waits, first.positions[0]))).toBeLessThan(0.2);
    expect(spearman(last.waits, last.positions[0])).toBeGreaterThan(0.9);
    expect(Math.min(...frames.map(({ spaceOnSpace }) => spaceOnSpace))).toBeLessThan(0.9);
    const apart = await traceDenoising(ablation, held);
    expect(new Set(apart.frames.flatMap(({ timeOnTime, spaceOnSpace }) => [timeOnTime, spaceOnSpace]))).toEqual(
      new Set([1]),
    );
  });
});

it("learns a pinwheel whose arms take turns", async () => {
  const random = new Random(2);
  const ARMS = 5;
  const TWIST = 0.6;
  /** The angle in arms, once the twist is undone. */
  const armAt = ([x, y]: number[]): number => ((Math.atan2(y, x) - TWIST * Math.hypot(x, y)) * ARMS) / (2 * Math.PI);
  const log = logOf([160, 50], PLANE, (last) => {
    const arm = last ? Math.round(armAt(last)) + 1 : random.integer(ARMS);
    const radius = 2 + 0.45 * random.normal();
    const angle = (2 * Math.PI * arm) / ARMS + TWIST * radius + 0.06 * random.normal();
    return { wait: random.exponential(), position: [radius * Math.cos(angle), radius * Math.sin(angle)] };
  });
  const model = await train(log, { epochs: 20 });
  for (const { id, positions = [] } of log.sequences.slice(0, 5)) {
    const next = Math.round(armAt(positions.map((axis) => axis[49]))) + 1;
    const { x, y } = await draw(model, log, { sequence: id, samples: 250 });
    const offsets = x
      .map((value, sample) => armAt([value, y[sample]]) - next)
      .map((arms) => arms - ARMS * Math.round(arms / ARMS));
    // An arm is 0.05 of the way to the next wide, and an untwisted blob in its place would be 0.22.
    expect(offsets.filter((offset) => Math.abs(offset) < 0.15).length / 250).toBeGreaterThan(0.85);
    expect(standardDeviation(x.map((value, sample) => Math.hypot(value, y[sample])))).toBeGreaterThan(0.33);
  }
  model.process.dispose();
});

it("learns discrete places, and rounds its samples to them", async () => {
  const random = new Random(3);
  const places = ["a", "b", "c", "d", "e", "f"];
  // A short wait keeps the place, and a long one moves on to the next.
  const log = logOf([100, 50], { kind: "places", dimensions: 1, places }, (last) => {
    const moves = random.uniform() < 0.75;
    return {
      wait: Math.exp((moves ? 1 : -2) + 0.3 * random.normal()),
      position: [last ? (last[0] + Number(moves)) % 6 : random.integer(6)],
    };
  });
  const model = await train(log);
  const { metrics } = await evaluate(model, { ...log, sequences: log.sequences.slice(0, 6) });
  const { events } = await draw(model, log);
  model.process.dispose();
  expect(metrics.distance).toBeUndefined();
  expect(Math.abs(Number(metrics.placeAccuracy) - 0.75)).toBeLessThan(0.07);
  expect(metrics.spaceLogLikelihood).toBeGreaterThan(-0.1);
  const last = Number(log.sequences[99].positions?.[0][49]);
  expect(events.filter(({ wait, place }) => place === places[(last + Number(wait > 0.6)) % 6]).length).toBeGreaterThan(
    900,
  );
});
