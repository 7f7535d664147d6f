import { LOG_SQRT_TWO_PI, logNormalCdf } from "@aftershock/numerics";

/** The density of a standard normal at z, given that it is at least z. */
export function normalHazard(z: number): number {
  // Far out, the two logarithms agree in all their digits.
  return z > 1000 ? z + 1 / z : Math.exp(-0.5 * z * z - LOG_SQRT_TWO_PI - logNormalCdf(-z));
}

export function normalCumulativeHazard(z: number): number {
  return -logNormalCdf(-z);
}
