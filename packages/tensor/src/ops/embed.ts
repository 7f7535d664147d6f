import { checkShape, fusedOp } from "../fused-op";
import { type Tensor, tf } from "../tensorflow";
import { dense } from "./dense";

/** x · weight + bias */
export interface Affine {
  weight: Tensor;
  bias: Tensor;
}

const op = fusedOp({
  name: "embed",
  integers: [0],
  constants: [1],
  plan([classes, values, table, weight, bias, projection, projectionBias]) {
    const [, width] = checkShape("embed: the table", table, [-1, -1]);
    const [count] = checkShape("embed: the weight", weight, [-1, width]);
    checkShape("embed: the bias", bias, [width]);
    checkShape("embed: the values", values, [...classes, count]);
    if (!projection) return { outputs: [[...classes, width]] };
    const [, outputs] = checkShape("embed: the projection", projection, [width, -1]);
    checkShape("embed: the projection's bias", projectionBias, [outputs]);
    return { outputs: [[...classes, outputs]] };
  },
  plain([classes, values, table, weight, bias, projection, projectionBias]) {
    const picked = tf.reshape(tf.gather(table, tf.reshape(classes, [-1])), [...classes.shape, table.shape[1] ?? 0]);
    const embedded = tf.add(picked, dense(values, weight, bias));
    return [projection ? dense(embedded, projection, projectionBias) : embedded];
  },
});

/**
 * table[class] + ofValues(values), and then `projection` of that: [..., width]. classes: int32 [...]; values:
 * [..., count], which take no gradient; table: [classes, width].
 */
export function embed(classes: Tensor, values: Tensor, table: Tensor, ofValues: Affine, projection?: Affine): Tensor {
  const inputs = [classes, values, table, ofValues.weight, ofValues.bias];
  if (!projection) return op(inputs)[0];
  // The kernel projects the table, which pays only while that is the smaller.
  if (table.shape[0] > classes.size) return tf.tidy(() => dense(op(inputs)[0], projection.weight, projection.bias));
  return op([...inputs, projection.weight, projection.bias])[0];
}
