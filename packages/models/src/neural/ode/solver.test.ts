import { loadBackend, tf } from "@aftershock/tensor";
import { beforeAll, expect, it } from "vitest";
import { pickRows } from "../heads/query-slices";
import { converge, type Field, solve } from "./solver";

beforeAll(loadBackend);

/** y′ = −y, with the integral of y beside it. */
const decay: Field = (state) => ({ velocity: tf.neg(state), rate: state });

it("has the fourth order, in the state and in the integral", () => {
  const errors = [2, 4].map((steps) => {
    const { end, integral } = solve(decay, tf.ones([1, 1]), 1, steps);
    expect(end.dataSync()[0] + Number(integral?.dataSync()[0])).toBeCloseTo(1, 6);
    return Math.abs(end.dataSync()[0] - Math.exp(-1));
  });
  expect(errors[0] / errors[1]).toBeGreaterThan(14);
  expect(errors[1]).toBeLessThan(2e-5);
});

it("follows a field that changes with time", () => {
  const { end } = solve((state, share) => ({ velocity: tf.mul(state, 2 * share) }), tf.ones([1, 1]), 1, 16);
  expect(end.dataSync()[0]).toBeCloseTo(Math.E, 4);
});

it("converges on each problem by itself, however many steps it takes", () => {
  const rotation: Field = (state) => ({ velocity: tf.matMul(state, tf.tensor2d([0, 1, -1, 0], [2, 2])) });
  const ends = (angles: number[]) =>
    converge(angles.length, 2, (problems, steps) => {
      const start = tf.tile(tf.tensor2d([[1, 0]]), [problems.length, 1]);
      return solve(rotation, start, pickRows(tf.tensor2d(angles, [angles.length, 1]), problems), steps).end;
    });
  const angles = [0.1, 25, -3];
  const together = ends(angles);
  for (const [index, angle] of angles.entries()) {
    expect(together[2 * index]).toBeCloseTo(Math.cos(angle), 3);
    expect(together[2 * index + 1]).toBeCloseTo(Math.sin(angle), 3);
  }
  expect(ends([0.1])).toEqual(together.slice(0, 2));
});
