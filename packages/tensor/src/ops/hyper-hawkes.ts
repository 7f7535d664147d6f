import { checkShape, fusedOp } from "../fused-op";
import { type Shape, type Tensor, tf } from "../tensorflow";
import { plainScan } from "./recurrent";

/**
 * The dynamics x ← V·exp(D·t)·V*·x that hold after each of some events. A complex vector of an even `size` is laid
 * out as its real parts and then its imaginary ones.
 */
export interface HyperHawkesDynamics {
  /** The diagonal of D: [rows, 2·size]. */
  rates: Tensor;
  /**
   * V*, as layers of 2×2 rotations (Jing et al., "Tunable Efficient Unitary Neural Networks"): [rows, layers·size].
   * A layer has size/2 angles θ and then size/2 phases φ. With a and b the halves of a vector, it maps each pair to
   * (cos θ·e^{iφ}·a − sin θ·b, sin θ·e^{iφ}·a + cos θ·b). Before every layer but the first, b rolls left by one.
   */
  angles: Tensor;
}

function checkDynamics(name: string, rates: Shape, angles: Shape): Shape {
  const [rows, width] = checkShape(`${name}: the rates`, rates, [-1, -1]);
  const [, turns] = checkShape(`${name}: the angles`, angles, [rows, -1]);
  if (width === 0 || width % 4 !== 0 || turns === 0 || turns % (width / 2) !== 0) {
    throw new RangeError(`${name}: the state's size must be even, and the angles must fill one or more layers.`);
  }
  return rates;
}

function rotate(x: Tensor, y: Tensor, angle: Tensor): Tensor[] {
  const cos = tf.cos(angle);
  const sin = tf.sin(angle);
  return [tf.sub(tf.mul(cos, x), tf.mul(sin, y)), tf.add(tf.mul(sin, x), tf.mul(cos, y))];
}

/** V*·x when entering the eigenbasis, and V·x when leaving it, along the last axis. */
function changeBasis(x: Tensor, angles: Tensor, direction: "enter" | "leave"): Tensor {
  const axis = x.rank - 1;
  const half = x.shape[axis] / 4;
  const turns = tf.split(direction === "enter" ? angles : tf.neg(angles), angles.shape[axis] / half, axis);
  const roll = (b: Tensor, by: number) =>
    half > 1 ? tf.concat(tf.split(b, [by, half - by], axis).toReversed(), axis) : b;
  let [aRe, bRe, aIm, bIm] = tf.split(x, 4, axis);
  const moves = Array.from({ length: turns.length / 2 }, (_, layer) => [
    () => {
      if (layer > 0) [bRe, bIm] = [bRe, bIm].map((b) => roll(b, direction === "enter" ? 1 : half - 1));
    },
    () => {
      [aRe, aIm] = rotate(aRe, aIm, turns[2 * layer + 1]);
    },
    () => {
      [aRe, bRe] = rotate(aRe, bRe, turns[2 * layer]);
      [aIm, bIm] = rotate(aIm, bIm, turns[2 * layer]);
    },
  ]).flat();
  for (const move of direction === "enter" ? moves : moves.reverse()) move();
  return tf.concat([aRe, bRe, aIm, bIm], axis);
}

function plainEvolve(modes: Tensor, rates: Tensor, angles: Tensor, waits: Tensor): Tensor {
  const axis = modes.rank - 1;
  const [growth, frequency] = tf.split(tf.mul(rates, waits), 2, axis);
  const [re, im] = tf.split(modes, 2, axis).map((part) => tf.mul(part, tf.exp(growth)));
  return changeBasis(tf.concat(rotate(re, im, frequency), axis), angles, "leave");
}

const scanOp = fusedOp({
  name: "hyperHawkesScan",
  constants: [3],
  plan([rates, angles, impulses, gaps, initial]) {
    const [batch, length] = checkShape("hyperHawkesScan: the gaps", gaps, [-1, -1]);
    if (length === 0) throw new RangeError("hyperHawkesScan: there must be at least one step.");
    const [, width] = checkDynamics("hyperHawkesScan", rates, angles);
    checkShape("hyperHawkesScan: the rates", rates, [batch * length, width]);
    checkShape("hyperHawkesScan: the impulses", impulses, rates);
    checkShape("hyperHawkesScan: the initial state", initial, [batch, width]);
    return { outputs: [rates] };
  },
  plain([rates, angles, impulses, gaps, initial]) {
    const nextGaps = tf.slice(
      tf.pad(gaps, [
        [0, 0],
        [0, 1],
      ]),
      [0, 1],
    );
    const inputs = [rates, angles, impulses, nextGaps].map((input) => tf.reshape(input, [...gaps.shape, -1]));
    const [, modes] = plainScan(inputs, [initial, initial], ([rate, turns, impulse, gap], [before]) => {
      const entered = changeBasis(tf.add(before, impulse), turns, "enter");
      return [plainEvolve(entered, rate, turns, gap), entered];
    });
    return [tf.reshape(modes, rates.shape)];
  },
});

/**
 * The modes V*·x just after each event's impulse: [batch·length, 2·size], like `impulses`. `gaps` [batch, length] are
 * the times before the events. The first of each run is unused: `initial` [batch, 2·size] is x just before that event.
 */
export function hyperHawkesScan(
  { rates, angles }: HyperHawkesDynamics,
  impulses: Tensor,
  gaps: Tensor,
  initial: Tensor,
): Tensor {
  return scanOp([rates, angles, impulses, gaps, initial])[0];
}

const evolveOp = fusedOp({
  name: "hyperHawkesEvolve",
  integers: [3],
  constants: [4],
  plan([rates, angles, modes, rows, waits]) {
    const [, width] = checkShape(
      "hyperHawkesEvolve: the modes",
      modes,
      checkDynamics("hyperHawkesEvolve", rates, angles),
    );
    const [queries] = checkShape("hyperHawkesEvolve: the rows", rows, [-1]);
    return { outputs: [[...checkShape("hyperHawkesEvolve: the waits", waits, [queries, -1]), width]] };
  },
  plain([rates, angles, modes, rows, waits]) {
    const pick = (all: Tensor) => tf.expandDims(tf.gather(all, rows), 1);
    return [plainEvolve(pick(modes), pick(rates), pick(angles), tf.expandDims(waits, 2))];
  },
});

/** The state V·exp(D·wait)·modes after some rows [queries] and waits [queries, points]: [queries, points, 2·size]. */
export function hyperHawkesEvolve(
  { rates, angles }: HyperHawkesDynamics,
  modes: Tensor,
  rows: Int32Array,
  waits: Tensor,
): Tensor {
  return tf.tidy(() => evolveOp([rates, angles, modes, tf.tensor1d(rows, "int32"), waits])[0]);
}
