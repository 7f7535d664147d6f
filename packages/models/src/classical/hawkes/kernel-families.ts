import { normalCdf } from "@aftershock/numerics";
import type { CompactKernel, Kernel, KernelName, MixtureKernel } from "./kernel";

/** One component of the named kernel. Only the power law reads `exponent`. */
export function createKernel(name: KernelName, timescale: number, exponent: number): Kernel {
  if (name === "gaussian") return gaussianKernel(timescale);
  if (name === "half-sine") return halfSineKernel(timescale);
  if (name === "power-law") return powerLawKernel(timescale, exponent);
  return { kind: "mixture", rates: [1 / timescale], weights: [1], weightSlopes: [0] };
}

export const EXPONENT_RANGE = [1.02, 6] as const;

const LOG_RATE_STEP = 0.5;
const LOG_RATES = Array.from({ length: 44 }, (_, term) => 3.5 - LOG_RATE_STEP * term);

/**
 * Omori's law, (p − 1)/c × (1 + lag/c)^−p. It is a gamma mixture of exponentials, and the trapezoid rule in the log of
 * the rate makes that a finite sum. The slowest term takes the mass of all slower ones, so the total stays 1.
 */
function powerLawKernel(timescale: number, exponent: number): MixtureKernel {
  const shape = exponent - 1;
  const last = LOG_RATES.length - 1;
  const masses = LOG_RATES.map((logRate) => Math.exp(shape * logRate - Math.exp(logRate)));
  const slopes = [...LOG_RATES];
  masses[last] /= -Math.expm1(-shape * LOG_RATE_STEP);
  slopes[last] -= LOG_RATE_STEP / Math.expm1(shape * LOG_RATE_STEP);
  const total = masses.reduce((sum, mass) => sum + mass, 0);
  const weights = masses.map((mass) => mass / total);
  const meanSlope = weights.reduce((sum, weight, term) => sum + weight * slopes[term], 0);
  return {
    kind: "mixture",
    rates: LOG_RATES.map((logRate) => Math.exp(logRate) / timescale),
    weights,
    weightSlopes: slopes.map((slope) => exponent * (slope - meanSlope)),
  };
}

/** The right half of a bell. Beyond seven deviations lies 3·10⁻¹² of its mass. */
function gaussianKernel(deviation: number): CompactKernel {
  const tail = (x: number): number => 2 * normalCdf(-x);
  return { kind: "compact", timescale: deviation, reach: 7 * deviation, mode: 0, profile: gaussianProfile, tail };
}

function gaussianProfile(x: number, out: Float64Array): void {
  const height = Math.sqrt(2 / Math.PI) * Math.exp(-0.5 * x * x);
  out[0] = height;
  out[1] = -x * height;
  out[2] = (x * x - 1) * height;
  out[3] = x * (3 - x * x) * height;
}

function halfSineKernel(width: number): CompactKernel {
  const tail = (x: number): number => (1 + Math.cos(Math.PI * x)) / 2;
  return { kind: "compact", timescale: width, reach: width, mode: width / 2, profile: halfSineProfile, tail };
}

function halfSineProfile(x: number, out: Float64Array): void {
  out[0] = (Math.PI / 2) * Math.sin(Math.PI * x);
  out[1] = (Math.PI / 2) * Math.PI * Math.cos(Math.PI * x);
  out[2] = -Math.PI * Math.PI * out[0];
  out[3] = -Math.PI * Math.PI * out[1];
}
