import { Random } from "@aftershock/base";
import { loadBackend, type Tensor, tf } from "@aftershock/tensor";
import { beforeAll, describe, expect, it } from "vitest";
import { solve } from "../../neural/ode/solver";
import { Parameters } from "../../neural/training/parameters";
import { attentiveStage } from "../nstpp/attentive-stage";
import { carryBack, flowMeans, type Stage } from "./flow";
import { networkStage } from "./network-stage";

beforeAll(loadBackend);

const POINTS = 5;
const random = new Random(4);
const noise = (shape: number[], scale = 1): Tensor =>
  tf.tensor(
    Float32Array.from({ length: tf.util.sizeFromShape(shape) }, () => scale * random.normal()),
    shape,
  );

function network(dimensions: number, times?: Tensor): Stage {
  const parameters = new Parameters({ seed: 1 });
  const stage = networkStage(parameters, "flow", dimensions, 8);
  parameters.assign(noise(parameters.flatten().shape, 0.5));
  return stage(times);
}

const STAGES: Record<string, (dimensions: number) => Stage> = {
  fixed: (dimensions) => network(dimensions),
  timed: (dimensions) => network(dimensions, tf.sigmoid(noise([POINTS, 1]))),
  attentive: (dimensions) =>
    attentiveStage({
      centres: Array.from({ length: dimensions }, () => noise([POINTS, 4])),
      scores: noise([POINTS, 4]),
      logReach: noise([POINTS, 1], 0.2),
      growth: noise([POINTS, 1], 0.5),
      gain: tf.sigmoid(noise([POINTS, 1])),
    }),
};

describe.each(Object.keys(STAGES))("the %s stage", (name) => {
  it.each([1, 2, 3])("has the divergence that finite differences give, in %i dimensions", (dimensions) => {
    const field = STAGES[name](dimensions).field(true);
    const points = noise([POINTS, dimensions]);
    const step = 0.01;
    const traces = new Float64Array(POINTS);
    for (let axis = 0; axis < dimensions; axis++) {
      const shift = tf.tensor1d(Array.from({ length: dimensions }, (_, own) => (own === axis ? step : 0)));
      const ahead = field(tf.add(points, shift), 0.3).velocity.dataSync();
      const behind = field(tf.sub(points, shift), 0.3).velocity.dataSync();
      for (let point = 0; point < POINTS; point++) {
        traces[point] += (ahead[point * dimensions + axis] - behind[point * dimensions + axis]) / (2 * step);
      }
    }
    const rates = field(points, 0.3).rate?.dataSync() ?? [];
    for (const [point, trace] of traces.entries()) expect(rates[point]).toBeCloseTo(trace, 2);
  });

  it("carries a point back to where it came from", () => {
    const stage = STAGES[name](2);
    const points = noise([POINTS, 2]);
    const { end } = solve(stage.field(false), points, stage.span ?? 1, 16);
    expect(tf.max(tf.abs(tf.sub(end, points))).dataSync()[0]).toBeGreaterThan(0.05);
    expect(tf.max(tf.abs(tf.sub(carryBack([stage], end, 16), points))).dataSync()[0]).toBeLessThan(1e-3);
  });
});

it("finds the mean of a flow that only shifts", () => {
  const shift: Stage = { field: () => (points) => ({ velocity: tf.add(tf.zerosLike(points), [1, -2, 3]) }) };
  const [mean] = flowMeans(() => [shift], 1, 3, 512, 1);
  for (const [axis, value] of [-1, 2, -3].entries()) expect(mean[axis]).toBeCloseTo(value, 1);
});
