import { checkShape, fusedOp } from "../fused-op";
import { type Tensor, tf } from "../tensorflow";
import { drift } from "./softplus-likelihood";

const addTanhOp = fusedOp({
  name: "addTanh",
  plan: ([h, x]) => ({ outputs: [checkShape("addTanh: x", x, h)] }),
  plain: ([h, x]) => [tf.add(h, tf.tanh(x))],
});

/** h + tanh(x), for two tensors of one shape. */
export function addTanh(h: Tensor, x: Tensor): Tensor {
  return addTanhOp([h, x])[0];
}

const tanhAlongOp = fusedOp({
  name: "tanhAlong",
  constants: [0],
  plan([values, centres, direction]) {
    const [rows, points] = checkShape("tanhAlong: the values", values, [-1, -1]);
    const [, width] = checkShape("tanhAlong: the centres", centres, [rows, -1]);
    checkShape("tanhAlong: the direction", direction, [width]);
    return { outputs: [[rows, points, width]] };
  },
  plain: ([values, centres, direction]) => [tf.tanh(drift(centres, direction, values))],
});

/** tanh(centre + value · direction): [rows, points, width]. The values [rows, points] take no gradient. */
export function tanhAlong(values: Tensor, centres: Tensor, direction: Tensor): Tensor {
  return tanhAlongOp([values, centres, direction])[0];
}
