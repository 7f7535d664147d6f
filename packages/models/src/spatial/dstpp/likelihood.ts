import type { Random } from "@aftershock/base";
import { LOG_SQRT_TWO_PI } from "@aftershock/numerics";
import { type Tensor, tf } from "@aftershock/tensor";
import type { Denoiser } from "./denoiser";
import type { DiffusionState } from "./encoder";
import { angleAt, angleSlope, FINE, FINEST } from "./noise-levels";

/** Events as points [events, size], and the rows of the state that are their histories. */
export interface Observed {
  state: DiffusionState;
  rows: Int32Array;
  points: Float32Array;
}

/** Noisy copies of events, with the velocities that would be right for them. Copy c of event e is row c·events + e. */
export interface Noised {
  rows: Int32Array;
  angles: Float64Array;
  points: Tensor;
  velocities: Float32Array;
}

export function repeat(rows: Int32Array, copies: number): Int32Array {
  const repeated = new Int32Array(rows.length * copies);
  for (let copy = 0; copy < copies; copy++) repeated.set(rows, copy * rows.length);
  return repeated;
}

/**
 * `pairs` pairs of copies of each event, at stratified noise levels. The two of a pair have opposite noise, which
 * cancels most of the variance at low levels.
 */
export function addNoise({ rows, points }: Observed, pairs: number, random: Random): Noised {
  const events = rows.length;
  const size = points.length / rows.length;
  const angles = new Float64Array(2 * pairs * events);
  const [noisy, velocities] = [0, 1].map(() => new Float32Array(angles.length * size));
  for (let pair = 0; pair < pairs; pair++) {
    for (let event = 0; event < events; event++) {
      const row = 2 * pair * events + event;
      const angle = angleAt((pair + random.uniform()) / pairs, FINE);
      const signal = Math.cos(angle);
      const noise = Math.sin(angle);
      angles[row] = angles[row + events] = angle;
      for (let axis = 0; axis < size; axis++) {
        const clean = points[event * size + axis];
        let draw = random.normal();
        for (let cell = row * size + axis, side = 0; side < 2; side++, cell += events * size, draw = -draw) {
          noisy[cell] = signal * clean + noise * draw;
          velocities[cell] = signal * draw - noise * clean;
        }
      }
    }
  }
  return { rows: repeat(rows, 2 * pairs), angles, points: tf.tensor2d(noisy, [angles.length, size]), velocities };
}

/**
 * An unbiased estimate of each point's variational bound, in the limit of many steps: the log-density of a standard
 * normal, plus the integral of cot φ times the squared error that the denoiser saves over predicting 0. Axes from
 * `continuous` on hold a discrete code, whose bound is minus the integral of the error itself.
 */
export function variationalBounds(
  denoiser: Denoiser,
  observed: Observed,
  pairs: number,
  continuous: number,
  random: Random,
): Float64Array {
  const { size } = denoiser;
  const events = observed.rows.length;
  const { rows, angles, points, velocities } = addNoise(observed, pairs, random);
  const predicted = denoiser.denoise(points, angles, denoiser.condition(observed.state, rows)).velocity.dataSync();
  const bounds = new Float64Array(events).map((_, event) => logNormal(observed.points, event * size, continuous));
  for (let row = 0; row < rows.length; row++) {
    const weight = angleSlope(angles[row], FINE) / Math.tan(angles[row]) / (2 * pairs);
    for (let axis = 0, cell = row * size; axis < size; axis++, cell++) {
      const baseline = axis < continuous ? velocities[cell] ** 2 : 0;
      bounds[row % events] += weight * (baseline - (velocities[cell] - predicted[cell]) ** 2);
    }
  }
  return bounds;
}

/** The classical Runge–Kutta rule: how far into the step each stage lies, and its weight. */
const STAGES = [
  [0, 1 / 6],
  [0.5, 1 / 3],
  [0.5, 1 / 3],
  [1, 1 / 6],
];

/**
 * The log-density of each point under the probability-flow ODE: the point is carried to pure noise, and the divergence
 * of the velocity is integrated on the way. With at most four axes, the divergence is taken exactly.
 */
export function exactLogDensities(
  denoiser: Denoiser,
  { state, rows, points: start }: Observed,
  steps: number,
): Float64Array {
  const { size } = denoiser;
  const cells = start.length;
  // Copy a of the points is differentiated in axis a, so one backward pass gives the Jacobian's whole diagonal.
  const condition = denoiser.condition(state, repeat(rows, size));
  const picks = tf
    .oneHot(
      tf.tensor1d(
        Int32Array.from({ length: cells }, (_, row) => Math.floor(row / rows.length)),
        "int32",
      ),
      size,
    )
    .toFloat();
  const slopesAt = (points: Float64Array, angle: number): ArrayLike<number>[] =>
    tf.tidy(() => {
      const copies = tf.tile(tf.tensor2d(Float32Array.from(points), [rows.length, size]), [size, 1]);
      const { value, grad } = tf.valueAndGrad((x: Tensor) => denoiser.denoise(x, [angle], condition).velocity)(
        copies,
        picks,
      );
      return [value.dataSync(), grad.dataSync()];
    });

  let points = Float64Array.from(start);
  const logs = new Float64Array(rows.length);
  for (let step = 0; step < steps; step++) {
    const next = points.slice();
    let rates = new Float64Array(cells);
    for (const [offset, weight] of STAGES) {
      const angle = angleAt((step + offset) / steps, FINEST);
      const length = angleSlope(angle, FINEST) / steps;
      const [velocity, jacobian] = slopesAt(
        points.map((value, cell) => value + offset * rates[cell]),
        angle,
      );
      rates = rates.map((_, cell) => length * velocity[cell]);
      for (let cell = 0; cell < cells; cell++) {
        next[cell] += weight * rates[cell];
        logs[Math.floor(cell / size)] += weight * length * jacobian[(cell % size) * cells + cell];
      }
    }
    points = next;
  }
  return logs.map((change, event) => change + logNormal(points, event * size, size));
}

function logNormal(values: ArrayLike<number>, from: number, count: number): number {
  let total = 0;
  for (let cell = from; cell < from + count; cell++) total -= (values[cell] * values[cell]) / 2 + LOG_SQRT_TWO_PI;
  return total;
}
