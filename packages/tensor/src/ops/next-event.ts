import { checkShape, isFusing } from "../fused-op";
import { compute } from "../kernels/replacement";
import { runKernel } from "../native/runtime";
import { type Tensor, tf } from "../tensorflow";

export interface NextEventProblem {
  histories: number;
  marks: number;
  /** Intensities [histories.length, points, marks] at waits [histories.length, points]. Typical waits are near 1. */
  intensity(histories: Int32Array, waits: Tensor): Tensor;
  /** The most waits to ask for at once. */
  sliceSize: number;
  /**
   * A rule of nine nodes on [−1, 1], ends included, in rows: the nodes, their weights, the two highest Legendre
   * coefficients, and then for each node its share in the integrals from −1 to every node.
   */
  rule: Float32Array;
  /** On a panel's cautious error estimate, relative to the result. */
  tolerance: number;
  /** Marks less likely than this are held to an absolute tolerance. */
  rarest: number;
  /** A march ends once what is left would change the mean wait by less than this share. */
  negligible: number;
  /** A history whose event may come later than this is not resolved. */
  farthest: number;
}

export interface NextEventIntegrals {
  /** The probability that each mark is next, and that times the mean wait given the mark: both [histories, marks]. */
  masses: Float32Array;
  moments: Float32Array;
  /** The histories whose integrals are unfinished, as their intensity is too sharp, overflows or dies out. */
  unresolved: Int32Array;
}

const NODES = 9;
/** The fields of `March` in native/ops/next-event.cpp. */
const STATUS = 0;
const SCALE = 1;
const WIDTH = 3;
const FIELDS = 6;
const MARCHING = 0;
const FINISHED = 1;
const FIRST_WIDTH = 3;
const MOST_ROUNDS = 40;

/**
 * Integrates next-event densities adaptively, with no intensity leaving the back end. It has no plain version: it gives
 * undefined on other back ends, and the caller must in any case have a float64 method for the unresolved histories.
 */
export function integrateNextEvents(problem: NextEventProblem): NextEventIntegrals | undefined {
  if (!isFusing()) return undefined;
  const { histories, marks, tolerance, rarest, negligible, farthest } = problem;
  const step = Math.max(1, Math.floor(problem.sliceSize / NODES));
  const all = new Int32Array(histories).map((_, history) => history);
  let result: NextEventIntegrals | undefined;
  tf.tidy(() => {
    const rule = tf.tensor2d(problem.rule, [4 + NODES, NODES]);
    const outputs = [startMarches(problem, all), tf.zeros([histories, marks]), tf.zeros([histories, marks])];
    let active: Int32Array = all;
    let marches: ArrayLike<number> = [];
    for (let round = 0; round < MOST_ROUNDS && active.length > 0; round++) {
      for (let from = 0; from < active.length; from += step) {
        const slice = active.subarray(from, from + step);
        tf.tidy(() => {
          const inputs = [rule, tf.tensor1d(slice, "int32")];
          const waits = tf
            .engine()
            .makeTensorFromTensorInfo(compute("nextEventWaits", [...inputs, outputs[0]], [slice.length, NODES]));
          const intensities = problem.intensity(slice, waits);
          checkShape("integrateNextEvents: the intensities", intensities.shape, [slice.length, NODES, marks]);
          const numbers = [tolerance, rarest, negligible, farthest];
          runKernel("nextEventAdvance", { inputs: [...inputs, waits, intensities], outputs, numbers });
        });
      }
      marches = outputs[0].dataSync();
      active = active.filter((history) => marches[history * FIELDS + STATUS] === MARCHING);
    }
    const [masses, moments] = outputs.slice(1).map((sums) => sums.dataSync<"float32">());
    result = { masses, moments, unresolved: all.filter((history) => marches[history * FIELDS + STATUS] !== FINISHED) };
  });
  return result;
}

/** The initial state of each history's integration. The first panel is scaled to the wait at the initial intensity. */
function startMarches({ intensity, sliceSize }: NextEventProblem, all: Int32Array): Tensor {
  const marches = new Float32Array(all.length * FIELDS);
  for (let from = 0; from < all.length; from += sliceSize) {
    const slice = all.subarray(from, from + sliceSize);
    const rates = tf.tidy(() => tf.sum(intensity(slice, tf.zeros([slice.length, 1])), [1, 2]).dataSync());
    for (let i = 0; i < slice.length; i++) {
      marches[(from + i) * FIELDS + SCALE] = Math.min(1, 1 / rates[i]) / 8;
      marches[(from + i) * FIELDS + WIDTH] = FIRST_WIDTH;
    }
  }
  return tf.tensor2d(marches, [all.length, FIELDS]);
}
