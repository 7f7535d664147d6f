import { checkShape, fusedOp } from "../fused-op";
import { type Shape, type Tensor, tf } from "../tensorflow";
import { pickColumns } from "./log-softmax-at";

/** Intensities λ_k(t) = exp(level_k + slope_k·t) + floor_k. */
export interface ExponentialIntensities {
  /** [rows, marks] */
  levels: Tensor;
  /** Both [marks]. */
  slopes: Tensor;
  floors: Tensor;
}

/** slope·t stops here, long after survival has reached 0, so that squared gradients stay within float32. */
const EXPONENT_LIMIT = 35;

/** (exp(u) − 1) / u, by its series near 0. */
function meanGrowth(u: Tensor): Tensor {
  const small = tf.step(tf.sub(0.1, tf.abs(u)));
  const near = tf.mul(small, u);
  const far = tf.add(u, small);
  const series = [5, 4, 3, 2].reduce<Tensor>((sum, n) => tf.add(1, tf.mul(sum, tf.div(near, n))), tf.scalar(1));
  return tf.add(tf.mul(small, series), tf.mul(tf.sub(1, small), tf.div(tf.sub(tf.exp(far), 1), far)));
}

function checkIntensities(levels: Shape, slopes: Shape, floors: Shape): Shape {
  const [, width] = checkShape("Exponential intensities: the levels", levels, [-1, -1]);
  checkShape("Exponential intensities: the slopes", slopes, [width]);
  checkShape("Exponential intensities: the floors", floors, [width]);
  return levels;
}

const op = fusedOp({
  name: "exponentialLikelihood",
  constants: [3],
  integers: [4],
  plan([levels, slopes, floors, waits, marks]) {
    const [rows] = checkIntensities(levels, slopes, floors);
    const [events] = checkShape("exponentialLikelihood: the marks", marks, [-1]);
    if (events > rows) throw new RangeError("exponentialLikelihood: every event needs a row.");
    return { outputs: [checkShape("exponentialLikelihood: the waits", waits, [rows])], numbers: [EXPONENT_LIMIT] };
  },
  plain([levels, slopes, floors, waits, marks]) {
    const exponents = tf.minimum(tf.mul(tf.expandDims(waits, 1), slopes), EXPONENT_LIMIT);
    const integrals = tf.mul(tf.sum(tf.add(tf.mul(tf.exp(levels), meanGrowth(exponents)), floors), 1), waits);
    if (marks.size === 0) return [tf.neg(integrals)];
    const logs = tf.log(pickColumns(tf.add(tf.exp(tf.add(levels, exponents)), floors), marks));
    return [tf.sub(tf.pad(logs, [[0, waits.size - marks.size]]), integrals)];
  },
});

/** The exact log-likelihood of each wait [rows]. The first `marks.length` end in an event of that mark. */
export function exponentialLikelihood(
  { levels, slopes, floors }: ExponentialIntensities,
  waits: Tensor,
  marks: Int32Array,
): Tensor {
  return tf.tidy(() => op([levels, slopes, floors, waits, tf.tensor1d(marks, "int32")])[0]);
}

const intensityOp = fusedOp({
  name: "exponentialIntensity",
  plan([levels, slopes, floors, waits]) {
    const [rows, width] = checkIntensities(levels, slopes, floors);
    const [, points] = checkShape("exponentialIntensity: the waits", waits, [rows, Math.max(1, waits[1])]);
    return { outputs: [[rows, points, width]], numbers: [EXPONENT_LIMIT] };
  },
  plain([levels, slopes, floors, waits]) {
    const rises = tf.minimum(tf.mul(tf.expandDims(waits, 2), slopes), EXPONENT_LIMIT);
    return [tf.add(tf.exp(tf.add(tf.expandDims(levels, 1), rises)), floors)];
  },
});

/** The intensities at waits [rows, points]: [rows, points, marks]. It has no gradient. */
export function exponentialIntensity({ levels, slopes, floors }: ExponentialIntensities, waits: Tensor): Tensor {
  return intensityOp([levels, slopes, floors, waits])[0];
}
