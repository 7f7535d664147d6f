import { allRows, FOR_METRICS, momentsOf } from "@aftershock/process";
import { loadBackend, type Tensor, tf } from "@aftershock/tensor";
import { beforeAll, expect, it } from "vitest";
import { intensityLaw } from "./intensity-law";
import { pickRows } from "./query-slices";

beforeAll(loadBackend);

/** Each row is a floor, a height and a rate of growth; mark k has k + 1 shares of floor + height · exp(growth · t). */
const CURVES = [
  [1, 0, 0],
  [0.01, 50, -200],
  [0.3, 2, -1],
  [0, 0.01, 3],
  [1e4, 0, 0],
  [0, 1, -2],
];

it.each([1, 3, 21])("integrates %i marks as the float64 method does, and leaves it a dying process", (marks) => {
  const shares = Array.from({ length: marks }, (_, mark) => (2 * (mark + 1)) / (marks * (marks + 1)));
  const intensity = (rows: Int32Array, waits: Tensor): Tensor => {
    const [floor, height, growth] = tf.split(pickRows(tf.tensor2d(CURVES), rows), 3, 1);
    const total = tf.add(floor, tf.mul(height, tf.exp(tf.minimum(tf.mul(growth, waits), 30))));
    return tf.mul(tf.expandDims(total, 2), shares);
  };
  const law = intensityLaw(allRows(CURVES.length), { width: marks, sliceSize: 40 }, intensity);
  const scale = { marks: shares.map(String), meanGap: 1 };
  const found = momentsOf(law, scale);
  const expected = momentsOf({ ...law, integrate: undefined }, scale, { ...FOR_METRICS, tolerance: 1e-4 });

  expect([...(law.integrate?.(allRows(law.size), FOR_METRICS)?.unresolved ?? [5])]).toEqual([5]);
  for (const [row, wait] of expected.expectedWaits.entries()) expect(found.expectedWaits[row] / wait).toBeCloseTo(1, 3);
  expect(found.expectedWaits[0]).toBeCloseTo(1, 3);
  expect([...found.probabilities]).toEqual(CURVES.flatMap(() => shares.map((share) => expect.closeTo(share, 4))));
  expect([...found.lostMass]).toEqual([0, 0, 0, 0, 0, expect.closeTo(Math.exp(-1 / 2), 3)]);
});
