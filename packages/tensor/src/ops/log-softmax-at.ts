import { checkShape, fusedOp } from "../fused-op";
import { type Tensor, tf } from "../tensorflow";

/** Entry `columns[r]` of each row r of a matrix, which may have further rows: [columns]. */
export function pickColumns(matrix: Tensor, columns: Tensor): Tensor {
  const starts = tf.tensor1d(Int32Array.from({ length: columns.size }, (_, row) => row * (matrix.shape[1] ?? 0)));
  return tf.gather(tf.reshape(matrix, [-1]), tf.add(starts, columns));
}

const op = fusedOp({
  name: "logSoftmaxAt",
  integers: [1],
  plan([logits, classes]) {
    const [rows] = checkShape("logSoftmaxAt: the logits", logits, [-1, -1]);
    return { outputs: [checkShape("logSoftmaxAt: the classes", classes, [rows])], saved: [logits] };
  },
  plain: ([logits, classes]) => [pickColumns(tf.logSoftmax(logits), classes)],
});

/** The log-probability of each row's class: [rows]. logits: [rows, classes]. */
export function logSoftmaxAt(logits: Tensor, classes: Int32Array): Tensor {
  return tf.tidy(() => op([logits, tf.tensor1d(classes, "int32")])[0]);
}
