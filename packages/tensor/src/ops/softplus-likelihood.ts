import { checkShape, fusedOp, fusedScalar } from "../fused-op";
import { type Scalar, type Shape, type Tensor, tf } from "../tensorflow";
import { continuousLstmHidden, relax } from "./continuous-lstm";
import { dense } from "./dense";
import { pickColumns } from "./log-softmax-at";

/**
 * Where a batch of waits is scored. The compensator is the intensities' sum under the weights. The first
 * `marks.length` rows end in an event of that mark, at point 0.
 */
export interface ScoredPoints {
  /** Both [rows, points]. They take no gradient. */
  waits: Tensor;
  weights: Tensor;
  marks: Int32Array;
}

/** Below this a softplus equals the exponential to float32 precision, and may underflow. */
const EXPONENTIAL_RANGE = -20;

function plainScore(logits: Tensor, weights: Tensor, marks: Tensor): Tensor {
  const compensator = tf.sum(tf.mul(tf.sum(tf.softplus(logits), 2), weights));
  if (marks.size === 0) return tf.neg(compensator);
  const chosen = pickColumns(tf.reshape(logits, [logits.shape[0], -1]), marks);
  const bounded = tf.maximum(chosen, EXPONENTIAL_RANGE);
  return tf.sub(tf.sum(tf.add(tf.log(tf.softplus(bounded)), tf.sub(chosen, bounded))), compensator);
}

interface Curve {
  name: string;
  /** Whether the first of its inputs is the waits. */
  timed: boolean;
  /** Checks the shapes of its inputs, and returns the number of marks. */
  check(shapes: Shape[], rows: number, points: number): number;
  logits(inputs: Tensor[]): Tensor;
}

function likelihoodOf({ name, timed, check, logits }: Curve): (at: ScoredPoints, ...inputs: Tensor[]) => Scalar {
  const op = fusedScalar({
    name,
    constants: timed ? [0, 2] : [0],
    integers: [1],
    plan([weights, marks, ...rest]) {
      const [rows, points] = checkShape(`${name}: the weights`, weights, [-1, -1]);
      if (timed) checkShape(`${name}: the waits`, rest[0], weights);
      if (check(rest, rows, points) * points === 0 || marks[0] > rows) {
        throw new RangeError(`${name}: there must be a point and a mark, and a row for every event.`);
      }
      return { outputs: [[]] };
    },
    plain: ([weights, marks, ...rest]) => [plainScore(logits(rest), weights, marks)],
  });
  return ({ waits, weights, marks }, ...inputs) =>
    tf.tidy(() => op([weights, tf.tensor1d(marks, "int32"), ...(timed ? [waits] : []), ...inputs]));
}

/** The summed log-likelihood of the waits, for intensities softplus(logits) [rows, points, marks]. */
export const softplusLikelihood: (at: ScoredPoints, logits: Tensor) => Scalar = likelihoodOf({
  name: "softplusLikelihood",
  timed: false,
  check: ([logits], rows, points) => checkShape("softplusLikelihood: the logits", logits, [rows, points, -1])[2],
  logits: ([logits]) => logits,
});

/** level + drift · wait: [rows, points, marks]. levels: [rows, marks]; drifts: [marks]; waits: [rows, points]. */
export function drift(levels: Tensor, drifts: Tensor, waits: Tensor): Tensor {
  return tf.add(tf.expandDims(levels, 1), tf.mul(tf.expandDims(waits, 2), drifts));
}

/** `softplusLikelihood` of `drift`. */
export const driftLikelihood: (at: ScoredPoints, levels: Tensor, drifts: Tensor) => Scalar = likelihoodOf({
  name: "driftLikelihood",
  timed: true,
  check([, levels, drifts], rows) {
    const [, marks] = checkShape("driftLikelihood: the levels", levels, [rows, -1]);
    return checkShape("driftLikelihood: the drifts", drifts, [marks])[0];
  },
  logits: ([waits, levels, drifts]) => drift(levels, drifts, waits),
});

/** `softplusLikelihood` of `relax`. */
export const relaxLikelihood: (at: ScoredPoints, states: Tensor) => Scalar = likelihoodOf({
  name: "relaxLikelihood",
  timed: true,
  check: ([, states], rows) =>
    checkShape("relaxLikelihood: the states", states, [rows, 3 * Math.floor(states[1] / 3)])[1] / 3,
  logits: ([waits, states]) => relax(states, waits),
});

/** `softplusLikelihood` of a linear map of `continuousLstmHidden`. weight: [width, marks]; bias: [marks]. */
export const continuousLstmLikelihood: (at: ScoredPoints, states: Tensor, weight: Tensor, bias: Tensor) => Scalar =
  likelihoodOf({
    name: "continuousLstmLikelihood",
    timed: true,
    check([, states, weight, bias], rows) {
      const [width, marks] = checkShape("continuousLstmLikelihood: the weight", weight, [-1, -1]);
      checkShape("continuousLstmLikelihood: the states", states, [rows, 4 * width]);
      return checkShape("continuousLstmLikelihood: the bias", bias, [marks])[0];
    },
    logits: ([waits, states, weight, bias]) => dense(continuousLstmHidden(states, waits), weight, bias),
  });

const stratifyOp = fusedOp<{ count: number; scale: number }>({
  name: "stratify",
  constants: [0, 1],
  plan([waits, offsets], { count, scale }) {
    const [rows] = checkShape("stratify: the waits", waits, [-1]);
    checkShape("stratify: the offsets", offsets, waits);
    if (!Number.isInteger(count) || count < 1) throw new RangeError(`stratify: ${count} is not a number of points.`);
    return { outputs: Array(2).fill([rows, 1 + count]), numbers: [scale] };
  },
  plain(inputs, { count, scale }) {
    const [waits, offsets] = inputs.map((column) => tf.expandDims(column, 1));
    const stratum = tf.div(tf.log1p(tf.div(waits, scale)), count);
    const points = tf.mul(tf.expm1(tf.mul(stratum, tf.add(offsets, tf.range(0, count)))), scale);
    return [tf.concat([waits, points], 1), tf.concat([tf.zerosLike(waits), tf.mul(tf.add(points, scale), stratum)], 1)];
  },
});

/**
 * Each wait itself, then `count` points within it, with the weights that make an unbiased estimate of an integral over
 * the wait if its offset is uniform in [0, 1). Strata are even in log(1 + t / scale), so in a long gap they are finest
 * just after the event, where an excited intensity has most of its mass. waits, offsets: [rows].
 */
export function stratify(waits: Tensor, offsets: Tensor, count: number, scale: number): Omit<ScoredPoints, "marks"> {
  const [points, weights] = stratifyOp([waits, offsets], { count, scale });
  return { waits: points, weights };
}
