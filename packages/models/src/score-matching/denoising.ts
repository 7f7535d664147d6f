import type { Random } from "@aftershock/base";
import type { ScoreMatchingOptions } from "./options";

/** A noisy copy of a wait, and the score of the noise there. The denoising loss is (ψ(wait) − score)² / 2. */
export interface NoisyWait {
  wait: number;
  score: number;
}

/** The noisy copies of a wait in [0, limit]. Each draw is used with both signs, which cancels most of its variance. */
export function noisyWaits(
  wait: number,
  limit: number,
  { noise, noiseSamples }: Pick<ScoreMatchingOptions, "noise" | "noiseSamples">,
  random: Random,
): NoisyWait[] {
  const copies: NoisyWait[] = [];
  for (let copy = 0, normal = 0; copy < noiseSamples; copy++) {
    normal = copy % 2 === 0 ? random.normal() : -normal;
    copies.push(perturbWait(wait, limit, noise, normal));
  }
  return copies;
}

/**
 * Adds `deviation × normal` to a wait in [0, limit], reflecting at the ends; `limit` may be Infinity. A score has no
 * meaning outside the interval, and noise that is cut off there stays biased however small it is. The score returned
 * is that of the reflected noise, a sum over the wait's mirror images.
 */
function perturbWait(wait: number, limit: number, deviation: number, normal: number): NoisyWait {
  const spread = Math.min(deviation, limit / 4);
  if (!(spread > 0)) return { wait, score: 0 };
  let noisy = Math.abs(wait + spread * normal);
  while (noisy > limit) noisy = Math.abs(2 * limit - noisy);
  let density = 0;
  let slope = 0;
  for (const image of Number.isFinite(limit) ? [wait, -wait, 2 * limit - wait] : [wait, -wait]) {
    const distance = (noisy - image) / spread;
    const height = Math.exp(-0.5 * distance * distance);
    density += height;
    slope -= (height * distance) / spread;
  }
  return { wait: noisy, score: slope / density };
}
