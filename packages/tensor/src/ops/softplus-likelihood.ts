import { checkShape, fusedOp } from "../fused-op";
import { type Tensor, tf } from "../tensorflow";
import { pickColumns } from "./log-softmax-at";

/** Below this a softplus equals the exponential to float32 precision, and may underflow. */
const EXPONENTIAL_RANGE = -20;

const op = fusedOp({
  name: "softplusLikelihood",
  constants: [1],
  integers: [2],
  plan([logits, weights, marks]) {
    const [rows, points] = checkShape("softplusLikelihood: the logits", logits, [-1, -1, -1]);
    checkShape("softplusLikelihood: the weights", weights, [rows, points]);
    const [events] = checkShape("softplusLikelihood: the marks", marks, [-1]);
    if (events > rows || points === 0) throw new RangeError("softplusLikelihood: every event needs a row and a point.");
    return { outputs: [[rows]] };
  },
  plain([logits, weights, marks]) {
    const rows = logits.shape[0];
    const integrals = tf.sum(tf.mul(tf.sum(tf.softplus(logits), 2), weights), 1);
    if (marks.size === 0) return [tf.neg(integrals)];
    const chosen = pickColumns(tf.reshape(logits, [rows, -1]), marks);
    const bounded = tf.maximum(chosen, EXPONENTIAL_RANGE);
    const logs = tf.add(tf.log(tf.softplus(bounded)), tf.sub(chosen, bounded));
    return [tf.sub(tf.pad(logs, [[0, rows - marks.size]]), integrals)];
  },
});

/**
 * The log-likelihood of each wait [rows], for intensities softplus(logits) [rows, points, marks]. The compensator is
 * their sum under `weights` [rows, points]. The first `marks.length` rows end in an event of that mark, at point 0.
 */
export function softplusLikelihood(logits: Tensor, weights: Tensor, marks: Int32Array): Tensor {
  return tf.tidy(() => op([logits, weights, tf.tensor1d(marks, "int32")])[0]);
}
