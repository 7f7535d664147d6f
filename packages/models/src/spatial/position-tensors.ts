import { logSoftmaxAt, type Tensor, tf } from "@aftershock/tensor";
import { linear } from "../neural/layers";
import type { NetworkContext, Steps } from "../neural/network";
import type { Columns, Frame } from "./frame";
import { FARTHEST } from "./recent-events";

/** Columns as a tensor [points, dimensions]. */
export function pointsTensor(columns: ArrayLike<number>[]): Tensor {
  const count = columns[0].length;
  const cells = new Float32Array(count * columns.length);
  for (const [axis, column] of columns.entries()) {
    for (let point = 0; point < count; point++) cells[point * columns.length + axis] = column[point];
  }
  return tf.tensor2d(cells, [count, columns.length]);
}

/** Row-major numbers as a list for each point. */
export function pointsOf(cells: ArrayLike<number>, dimensions: number): number[][] {
  return Array.from({ length: cells.length / dimensions }, (_, point) =>
    Array.from({ length: dimensions }, (_unused, axis) => cells[point * dimensions + axis]),
  );
}

/** The standard positions of a batch's steps, NaN where there is none. */
export function standardSteps({ positions, marks }: Steps, frame: Frame): Columns {
  const missing = (): Float64Array => new Float64Array(marks.length).fill(Number.NaN);
  return frame.standardise(positions ?? Array.from({ length: frame.dimensions }, missing));
}

/** Describes each step by its position, or by its having none: [batch * length, width]. */
export function positionFeatures(context: NetworkContext, frame: Frame, width: number): (steps: Steps) => Tensor {
  const embed = linear(context.parameters, "history.positions", frame.dimensions + 1, width, { activation: "tanh" });
  return (steps) => {
    const standard = standardSteps(steps, frame);
    const bounded = standard.map((axis) => axis.map((value) => Math.max(-FARTHEST, Math.min(FARTHEST, value)) || 0));
    return embed(pointsTensor([...bounded, standard[0].map((value) => Number(Number.isNaN(value)))]));
  };
}

/** log Σ exp over each row of [rows, terms], by one fused operation. The first term must be of moderate size. */
export function logSumRows(terms: Tensor): Tensor {
  const first = tf.reshape(tf.slice(terms, [0, 0], [-1, 1]), [-1]);
  return tf.sub(first, logSoftmaxAt(terms, new Int32Array(terms.shape[0])));
}
