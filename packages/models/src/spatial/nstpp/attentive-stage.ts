import { type Tensor, tf } from "@aftershock/tensor";
import { pickRows } from "../../neural/heads/query-slices";
import { equalParts } from "../../neural/layers";
import type { Field } from "../../neural/ode/solver";
import type { Stage } from "../flows/flow";

/** What the flow of each of some points attends to. */
export interface Attention {
  /** The earlier events' positions, one for each axis: [points, window]. */
  centres: Tensor[];
  /** Each one's score before the distance counts, against 0 for attending to none: [points, window]. */
  scores: Tensor;
  /** The log of the reach of attention where the stage begins, and how much that grows over it: [points, 1]. */
  logReach: Tensor;
  growth: Tensor;
  /** How fast a point moves away from what it attends to: [points, 1]. */
  gain: Tensor;
}

/** Scores are held below this, so that their exponentials need no shift. */
export const GREATEST_SCORE = 8;

export function attentionOf(all: Attention, points: Int32Array): Attention {
  const own = (tensor: Tensor): Tensor => pickRows(tensor, points);
  const { centres, scores, logReach, growth, gain } = all;
  return {
    centres: centres.map(own),
    scores: own(scores),
    logReach: own(logReach),
    growth: own(growth),
    gain: own(gain),
  };
}

/**
 * A stage that moves a point away from the earlier events that it attends to, which gives their surroundings more of
 * the normal's mass. Attention is by squared distance: with offsets d and weights w ∝ exp(score − |d|²/2r²), the velocity
 * is gain·Σwd, and its divergence is gain·(dimensions·Σw − (Σw|d|² − |Σwd|²)/r²).
 */
export function attentiveStage({ centres, scores, logReach, growth, gain }: Attention): Stage {
  const dimensions = centres.length;
  const total = (terms: Tensor): Tensor => tf.sum(terms, 1, true);
  const squaredLength = (axes: Tensor[]): Tensor => axes.map((axis) => tf.square(axis)).reduce((a, b) => tf.add(a, b));
  const field =
    (withDivergence: boolean): Field =>
    (points, share) => {
      const sharpness = tf.exp(tf.mul(tf.add(logReach, tf.mul(growth, share)), -2));
      const offsets = equalParts(points, dimensions, 1).map((axis, index) => tf.sub(axis, centres[index]));
      const squares = squaredLength(offsets);
      const weights = tf.exp(tf.add(scores, tf.mul(squares, tf.mul(sharpness, -0.5))));
      const attended = total(weights);
      const whole = tf.add(attended, 1);
      const means = offsets.map((axis) => tf.div(total(tf.mul(weights, axis)), whole));
      const velocity = tf.mul(tf.concat(means, 1), gain);
      if (!withDivergence) return { velocity };
      const spread = tf.sub(tf.div(total(tf.mul(weights, squares)), whole), squaredLength(means));
      const trace = tf.sub(tf.mul(tf.div(attended, whole), dimensions), tf.mul(spread, sharpness));
      return { velocity, rate: tf.mul(trace, gain) };
    };
  return { field };
}
