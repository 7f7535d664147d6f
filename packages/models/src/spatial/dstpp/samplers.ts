import type { Random } from "@aftershock/base";
import { tf } from "@aftershock/tensor";
import type { Condition, Denoiser } from "./denoiser";
import { angleAt, COARSE, PURE_NOISE } from "./noise-levels";

/** The velocity of points [points, size] at one noise level. */
export type Field = (points: Float32Array, angle: number) => Float32Array;

/** Is shown the points at each noise level, from pure noise to none. They are changed in place afterwards. */
export type Watcher = (points: Float32Array, angle: number) => void;

export function fieldOf(denoiser: Denoiser, condition: Condition): Field {
  return (points, angle) =>
    tf.tidy(() => {
      const { velocity } = denoiser.denoise(
        tf.tensor2d(points, [points.length / denoiser.size, denoiser.size]),
        [angle],
        condition,
      );
      return velocity.dataSync() as Float32Array;
    });
}

export function drawNoise(length: number, random: Random): Float32Array {
  const noise = new Float32Array(length);
  for (let cell = 0; cell < length; cell++) noise[cell] = random.normal();
  return noise;
}

/** Turns noise into events in place, by the probability-flow ODE and the two-step Adams–Bashforth rule. */
export function sampleFast(field: Field, points: Float32Array, steps: number, watch?: Watcher): void {
  let earlier: { velocity: Float32Array; length: number } | undefined;
  for (let step = steps; step > 0; step--) {
    const angle = angleAt(step / steps, COARSE);
    const length = angleAt((step - 1) / steps, COARSE) - angle;
    watch?.(points, angle);
    const velocity = field(points, angle);
    const [before, lean] = earlier ? [earlier.velocity, length / (2 * earlier.length)] : [velocity, 0];
    for (let cell = 0; cell < points.length; cell++) {
      points[cell] += length * (velocity[cell] + lean * (velocity[cell] - before[cell]));
    }
    earlier = { velocity, length };
  }
  watch?.(points, 0);
}

/** Turns noise into events in place, by the reverse Markov chain of Ho et al. on the cosine schedule. */
export function sampleAncestrally(
  field: Field,
  points: Float32Array,
  steps: number,
  random: Random,
  watch?: Watcher,
): void {
  for (let step = steps; step > 0; step--) {
    const [angle, next] = [step, step - 1].map((own) => (PURE_NOISE * own) / steps);
    watch?.(points, angle);
    const velocity = field(points, angle);
    const signal = Math.cos(angle);
    const noise = Math.sin(angle);
    const kept = signal / Math.cos(next);
    const beta = 1 - kept * kept;
    // The posterior mean, written with the predicted event: the form with the predicted noise divides by 0 at first.
    const ofEvent = (Math.cos(next) * beta) / noise ** 2;
    const ofPoint = kept * (Math.sin(next) / noise) ** 2;
    const spread = step > 1 ? Math.sqrt(beta) : 0;
    for (let cell = 0; cell < points.length; cell++) {
      const event = signal * points[cell] - noise * velocity[cell];
      points[cell] = ofEvent * event + ofPoint * points[cell] + spread * random.normal();
    }
  }
  watch?.(points, 0);
}
