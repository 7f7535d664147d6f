import { type Tensor, tf } from "../tensorflow";

/** In the order of `Activation` in native/activation.h. */
export const ACTIVATIONS = ["identity", "relu", "tanh", "sigmoid", "softplus", "gelu", "silu"] as const;
export type Activation = (typeof ACTIVATIONS)[number];

/** An activation in ordinary operations. `gelu` is the tanh form. */
export function activate(x: Tensor, activation: Activation): Tensor {
  if (activation === "identity") return x;
  if (activation === "silu") return tf.mul(x, tf.sigmoid(x));
  if (activation === "gelu")
    return tf.mul(x, tf.sigmoid(tf.mul(x, tf.add(tf.mul(tf.square(x), 0.0713548163), 1.59576912))));
  return tf[activation](x);
}
