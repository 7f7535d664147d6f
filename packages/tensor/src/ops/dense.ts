import { checkShape, fusedOp } from "../fused-op";
import { type Tensor, tf } from "../tensorflow";
import { ACTIVATIONS, type Activation, activate } from "./activation";

const op = fusedOp<Activation>({
  name: "dense",
  plan([x, weight, bias], activation) {
    const [, width] = checkShape("dense: weight", weight, [x[x.length - 1], -1]);
    if (bias) checkShape("dense: bias", bias, [width]);
    const output = [...x.slice(0, -1), width];
    // The slopes of the others follow from their outputs.
    const savesSlopes = activation === "gelu" || activation === "silu";
    return { outputs: [output], saved: savesSlopes ? [output] : [], numbers: [ACTIVATIONS.indexOf(activation)] };
  },
  plain([x, weight, bias], activation) {
    const leading = x.shape.slice(0, -1);
    const product = tf.matMul(tf.reshape(x, [tf.util.sizeFromShape(leading), weight.shape[0]]), weight);
    return [
      tf.reshape(activate(bias ? tf.add(product, bias) : product, activation), [...leading, product.shape[1] ?? 0]),
    ];
  },
});

/** activation(x · weight + bias). x: [..., inputs]; weight: [inputs, outputs]; bias: [outputs]. */
export function dense(x: Tensor, weight: Tensor, bias: Tensor | null, activation: Activation = "identity"): Tensor {
  return op(bias ? [x, weight, bias] : [x, weight], activation)[0];
}
