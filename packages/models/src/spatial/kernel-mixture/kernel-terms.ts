import { type Tensor, tf } from "@aftershock/tensor";

/** With a heavier tail, samples would stray absurdly far. */
const HEAVIEST_TAIL = 0.3;

/** A kernel's tail from an unbounded number. */
export function tailOf(raw: Tensor): Tensor {
  return tf.add(tf.softplus(raw), HEAVIEST_TAIL);
}

/** The log-density of the power-law kernel of width 1 (see `logKernelConstant`) at these squared distances. */
export function logKernel(squares: Tensor, tails: Tensor, dimensions: number): Tensor {
  const constant = tf.sub(tf.log(gammaRatio(tails, dimensions)), (dimensions / 2) * Math.log(Math.PI));
  return tf.sub(constant, tf.mul(tf.add(tails, dimensions / 2), tf.log1p(squares)));
}

/** Γ(a + d/2) / Γ(a). For odd d it is Watson's expansion at a + 2, brought back by the recurrence: good to 1e-4. */
function gammaRatio(a: Tensor, dimensions: number): Tensor {
  if (dimensions === 2) return a;
  const raised = tf.sqrt(tf.add(tf.add(a, 1.75), tf.div(1 / 32, tf.add(a, 1.75))));
  const threeHalves = tf.div(tf.mul(raised, tf.mul(a, tf.add(a, 1))), tf.add(a, 1.5));
  return dimensions === 3 ? threeHalves : tf.div(threeHalves, tf.add(a, 0.5));
}
