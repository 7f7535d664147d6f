// A continuous normalising flow (Chen et al., Neural Ordinary Differential Equations) carries a position to a standard
// normal point. Its log-density is that point's, plus the divergence of the velocity integrated on the way.
import type { Random } from "@aftershock/base";
import { LOG_SQRT_TWO_PI } from "@aftershock/numerics";
import { type Tensor, tf } from "@aftershock/tensor";
import { pickRows } from "../../neural/heads/query-slices";
import { converge, type Field, solve } from "../../neural/ode/solver";
import { pointsOf } from "../position-tensors";

/** One part of a flow, for a batch of points. */
export interface Stage {
  /** From the data towards the normal. With `withDivergence` its `rate` is the velocity's exact divergence. */
  field(withDivergence: boolean): Field;
  /** By default 1. */
  span?: Tensor;
}

/** The stages of some of a batch's points, or of all of them, in order from the data to the normal. */
export type Flow = (points?: Int32Array) => Stage[];

/** The log-density of each point [points, dimensions], with so many steps in each stage. It can be differentiated. */
export function flowLogDensities(stages: Stage[], points: Tensor, steps: number): Tensor {
  let position = points;
  let change: Tensor = tf.scalar(-(points.shape[1] ?? 0) * LOG_SQRT_TWO_PI);
  for (const { field, span = 1 } of stages) {
    const { end, integral } = solve(field(true), position, span, steps);
    position = end;
    change = tf.add(change, integral ?? 0);
  }
  return tf.reshape(tf.sub(change, tf.mul(tf.sum(tf.square(position), 1, true), 0.5)), [-1]);
}

/** The same by the converged solver. */
export function exactFlowLogDensities(flow: Flow, points: Tensor): Float32Array {
  return converge(points.shape[0], 2, (own, steps) => flowLogDensities(flow(own), pickRows(points, own), steps));
}

/** Carries standard normal points back to positions. */
export function carryBack(stages: Stage[], normals: Tensor, steps: number): Tensor {
  return stages.reduceRight((position, { field, span }) => {
    const forward = field(false);
    return solve((state, share) => forward(state, 1 - share), position, span ? tf.neg(span) : -1, steps).end;
  }, normals);
}

/** One position for each of `count` points, by the converged solver. */
export function drawFromFlow(flow: Flow, count: number, dimensions: number, random: Random): number[][] {
  const draws = Float32Array.from({ length: count * dimensions }, () => random.normal());
  const normals = tf.tensor2d(draws, [count, dimensions]);
  return pointsOf(
    converge(count, 2, (own, steps) => carryBack(flow(own), pickRows(normals, own), steps)),
    dimensions,
  );
}

/** Irrational steps, which spread points evenly over a cube of up to four dimensions. */
const LATTICE_STEPS = [(Math.sqrt(5) - 1) / 2, Math.SQRT2 - 1, Math.sqrt(3) - 1];

/** The mean position of each of `count` points. It has no closed form, so `nodes` evenly spread points are averaged. */
export function flowMeans(flow: Flow, count: number, dimensions: number, nodes: number, steps: number): number[][] {
  const normals = new Float32Array(count * nodes * dimensions);
  for (let node = 0; node < nodes; node++) {
    // Nodes come in opposite pairs, which is exact for a flow that is linear.
    const middle = Math.floor(node / 2) + 0.5;
    const sign = node % 2 === 0 ? 1 : -1;
    const cube = [(2 * middle) / nodes, ...LATTICE_STEPS.map((step) => (middle * step) % 1)];
    for (let axis = 0; axis < dimensions; axis++) {
      // The Box–Muller transform makes a pair of normal coordinates from a pair of uniform ones.
      const pair = axis - (axis % 2);
      const value = Math.sqrt(-2 * Math.log(cube[pair])) * Math.cos(Math.PI * (2 * cube[pair + 1] - (axis % 2) / 2));
      for (let point = 0; point < count; point++) normals[(point * nodes + node) * dimensions + axis] = sign * value;
    }
  }
  const owners = Int32Array.from({ length: count * nodes }, (_, row) => Math.floor(row / nodes));
  const positions = carryBack(flow(owners), tf.tensor2d(normals, [count * nodes, dimensions]), steps);
  return pointsOf(tf.mean(tf.reshape(positions, [count, nodes, dimensions]), 1).dataSync(), dimensions);
}
