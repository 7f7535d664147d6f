import { checkShape, fusedOp } from "../fused-op";
import { type Tensor, tf } from "../tensorflow";

const EPSILON = 1e-5;

const op = fusedOp({
  name: "layerNorm",
  plan([x, gain, bias, residual]) {
    checkShape("layerNorm: gain", gain, [x[x.length - 1]]);
    checkShape("layerNorm: bias", bias, gain);
    if (residual) checkShape("layerNorm: residual", residual, x);
    return { outputs: [x], saved: [[...x.slice(0, -1), 2]], numbers: [EPSILON] };
  },
  plain([x, gain, bias, residual]) {
    const sum = residual ? tf.add(x, residual) : x;
    const centred = tf.sub(sum, tf.mean(sum, -1, true));
    const scale = tf.rsqrt(tf.add(tf.mean(tf.square(centred), -1, true), EPSILON));
    return [tf.add(tf.mul(tf.mul(centred, scale), gain), bias)];
  },
});

/** Standardises x + residual along the last axis. x, residual: [..., width]; gain, bias: [width]. */
export function layerNorm(x: Tensor, gain: Tensor, bias: Tensor, residual?: Tensor): Tensor {
  return op(residual ? [x, gain, bias, residual] : [x, gain, bias])[0];
}
