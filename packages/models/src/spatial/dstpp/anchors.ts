import { type Tensor, tf } from "@aftershock/tensor";
import type { RecentEvents } from "../recent-events";

/** The latest positions of each history, latest first. All are [histories, anchors]. */
export interface Anchors {
  axes: Tensor[];
  /** Added to the learned log weights: it favours recent events, and rules out anchors that do not exist. */
  priors: Tensor;
}

/** cos φ and sin φ: [points, 1], or [1, 1] for all. */
export interface Mixing {
  signal: Tensor;
  noise: Tensor;
}

const ABSENT = -1e4;
/** In standard units, before anything is learned. */
const FIRST_WIDTH = 0.03;
/** A narrower cluster would be drawn within the last step of the samplers and of the likelihood, and be missed. */
const NARROWEST = 0.004;
const FIRST_LOG_WEIGHT = -3;

export function anchorsOf(recent: RecentEvents, rows: Int32Array, count: number): Anchors {
  const { positions, times } = recent;
  const [priors, ...axes] = [times, ...positions].map(() => new Float32Array(rows.length * count));
  for (let history = 0, cell = 0; history < rows.length; history++) {
    const latest = recent.slotOf(rows[history]);
    for (let slot = latest; slot > latest - count; slot--, cell++) {
      const isThere = !Number.isNaN(positions[0][slot]);
      priors[cell] = isThere ? FIRST_LOG_WEIGHT - 0.5 * Math.log1p(Math.max(0, times[latest] - times[slot])) : ABSENT;
      for (let axis = 0; isThere && axis < axes.length; axis++) axes[axis][cell] = positions[axis][slot];
    }
  }
  const shape = [rows.length, count];
  return { axes: axes.map((axis) => tf.tensor(axis, shape)), priors: tf.tensor(priors, shape) };
}

/**
 * Mixes a network's own velocity [points, dimensions] with the exact velocities of normal clusters on the anchors, each
 * by the chance that the noisy position came from it. A small network cannot otherwise draw a cluster a hundred times
 * narrower than the map, wherever the last events happened to be. `settings` [points, anchors + 1] are the clusters'
 * log weights and then their log width.
 */
export function pullTowardsAnchors(
  own: Tensor,
  positions: Tensor,
  settings: Tensor,
  { axes, priors }: Anchors,
  { signal, noise }: Mixing,
): Tensor {
  const [logWeights, logWidth] = tf.split(settings, [priors.shape[1] ?? 0, 1], 1);
  const width = tf.add(tf.mul(tf.exp(tf.minimum(logWidth, 5)), FIRST_WIDTH), NARROWEST);
  const variance = tf.add(tf.square(noise), tf.square(tf.mul(signal, width)));
  const precision = tf.reciprocal(variance);
  // TensorFlow.js cannot differentiate a split into one part.
  const columns = axes.length > 1 ? tf.split(positions, axes.length, 1) : [positions];
  const squares = columns
    .map((column, axis) => tf.square(tf.sub(column, tf.mul(axes[axis], signal))))
    .reduce((sum, square) => tf.add(sum, square));
  const logits = tf.add(tf.add(logWeights, priors), tf.mul(squares, tf.mul(precision, -0.5)));
  // The network's own share competes as a standard normal would.
  const ownLogit = tf.mul(tf.sub(tf.mul(tf.log(variance), axes.length), tf.sum(tf.square(positions), 1, true)), 0.5);
  const [ownShare, shares] = tf.split(tf.exp(tf.logSoftmax(tf.concat([ownLogit, logits], 1))), [1, -1], 1);
  const centre = tf.concat(
    axes.map((axis) => tf.sum(tf.mul(shares, axis), 1, true)),
    1,
  );
  const drawnIn = tf.mul(positions, tf.mul(tf.mul(signal, tf.sub(1, tf.square(width))), tf.sub(1, ownShare)));
  return tf.add(tf.mul(own, ownShare), tf.mul(tf.sub(drawnIn, centre), tf.mul(noise, precision)));
}
