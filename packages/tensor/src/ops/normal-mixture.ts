import { checkShape, fusedOp } from "../fused-op";
import { type Tensor, tf } from "../tensorflow";

export interface NormalMixtureOptions {
  /** The leading rows, whose values were seen. Each later one is known only to lie above its value. */
  observed: number;
  /** A component's log scale is a sigmoid of its raw scale, stretched over this range. */
  logScales: [least: number, greatest: number];
}

const LOG_SQRT_TWO_PI = 0.5 * Math.log(2 * Math.PI);
/** The Chebyshev fit to erfc in Press et al., "Numerical Recipes", highest power first. */
const TAIL_FIT = [
  0.17087277, -0.82215223, 1.48851587, -1.13520398, 0.27886807, -0.18628806, 0.09678418, 0.37409196, 1.00002368,
  -1.26551223,
];

/** log P(Z > z), with a gradient far into the tail, where 1 − erf has none. */
function logNormalTail(z: Tensor): Tensor {
  const t = tf.div(1, tf.add(1, tf.mul(tf.abs(z), Math.SQRT1_2 / 2)));
  const fit = TAIL_FIT.reduce<Tensor>((sum, coefficient) => tf.add(tf.mul(sum, t), coefficient), tf.scalar(0));
  const far = tf.add(tf.sub(tf.log(tf.div(t, 2)), tf.div(tf.square(z), 2)), fit);
  return tf.where(tf.greaterEqual(z, 0), far, tf.log(tf.sub(1, tf.exp(far))));
}

const op = fusedOp<NormalMixtureOptions>({
  name: "normalMixture",
  constants: [1],
  plan([parameters, values], { observed, logScales }) {
    const [rows, width] = checkShape("normalMixture: the parameters", parameters, [-1, -1]);
    if (width === 0 || width % 3 !== 0) throw new RangeError("normalMixture: each component needs three parameters.");
    checkShape("normalMixture: the values", values, [rows]);
    return { outputs: [values], saved: [parameters], numbers: [observed, ...logScales] };
  },
  plain([parameters, values], { observed, logScales: [least, greatest] }) {
    const [logits, means, raw] = tf.split(parameters, 3, 1);
    const logScale = tf.add(least, tf.mul(tf.sigmoid(raw), greatest - least));
    const z = tf.mul(tf.sub(tf.expandDims(values, 1), means), tf.exp(tf.neg(logScale)));
    let terms = tf.sub(tf.sub(tf.div(tf.square(z), -2), logScale), LOG_SQRT_TWO_PI);
    if (observed < values.size) {
      const seen = tf.tensor2d(
        Float32Array.from({ length: values.size }, (_, row) => Number(row < observed)),
        [values.size, 1],
      );
      terms = tf.add(tf.mul(seen, terms), tf.mul(tf.sub(1, seen), logNormalTail(z)));
    }
    return [tf.logSumExp(tf.add(tf.logSoftmax(logits), terms), 1)];
  },
});

/**
 * The log-likelihood of each value [rows] under its own mixture of normal distributions. A row of `parameters`
 * [rows, 3·components] holds the components' logits, then their means, then their raw scales.
 */
export function normalMixture(parameters: Tensor, values: Tensor, options: NormalMixtureOptions): Tensor {
  return op([parameters, values], options)[0];
}
