import type { Random } from "@aftershock/base";
import { logGamma } from "@aftershock/numerics";

/**
 * The power-law kernel of width w and tail a > 0 in d dimensions has the density
 * c · w^−d · (1 + r²/w²)^−(a + d/2), which is Student's t with 2a degrees of freedom. This is log c.
 */
export function logKernelConstant(tail: number, dimensions: number): number {
  return logGamma(tail + dimensions / 2) - logGamma(tail) - (dimensions / 2) * Math.log(Math.PI);
}

/** A draw from the kernel of width 1 about the origin. */
export function drawFromKernel(tail: number, dimensions: number, random: Random): number[] {
  const stretch = 1 / Math.sqrt(2 * drawGamma(tail, random));
  return Array.from({ length: dimensions }, () => stretch * random.normal());
}

/** Marsaglia and Tsang's method. */
function drawGamma(shape: number, random: Random): number {
  if (shape < 1) return drawGamma(shape + 1, random) * random.uniform() ** (1 / shape);
  const mode = shape - 1 / 3;
  for (;;) {
    const z = random.normal();
    const cube = (1 + z / Math.sqrt(9 * mode)) ** 3;
    if (cube > 0 && -random.exponential() < (z * z) / 2 + mode * (1 - cube + Math.log(cube))) return mode * cube;
  }
}
