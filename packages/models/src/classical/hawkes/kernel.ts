export const KERNEL_NAMES = ["exponential", "sum-of-exponentials", "gaussian", "power-law", "half-sine"] as const;
export type KernelName = (typeof KERNEL_NAMES)[number];

/** Which derivative in time is meant. −1 is the antiderivative that vanishes at infinity: minus the mass to come. */
export type Order = -1 | 0 | 1 | 2;

/** The density of the lag from an event to one that it triggers. Its mass is 1. */
export type Kernel = MixtureKernel | CompactKernel;

/** Σ weight × rate × exp(−rate × lag). One number per term sums up any history, so the cost per event is fixed. */
export interface MixtureKernel {
  kind: "mixture";
  rates: number[];
  weights: number[];
  /** ∂ log weight / ∂ log exponent, for the power law, which is the one kernel with several terms. */
  weightSlopes: number[];
}

/** profile(lag / timescale) / timescale up to `reach`, and 0 beyond. Only the events within reach are summed. */
export interface CompactKernel {
  kind: "compact";
  timescale: number;
  reach: number;
  /** The lag at which the density is highest. */
  mode: number;
  /** Writes the density at unit timescale, and its first three derivatives, to `out`. */
  profile(x: number, out: Float64Array): void;
  /** The mass beyond x, at unit timescale. */
  tail(x: number): number;
}

const derivatives = new Float64Array(4);

/** The kernel's derivative of this order at one lag ≥ 0. */
export function kernelAt(kernel: Kernel, lag: number, order: Order = 0): number {
  if (kernel.kind === "compact") {
    if (lag >= kernel.reach) return 0;
    if (order < 0) return -kernel.tail(lag / kernel.timescale);
    kernel.profile(lag / kernel.timescale, derivatives);
    return derivatives[order] / kernel.timescale ** (order + 1);
  }
  let sum = 0;
  for (let term = 0; term < kernel.rates.length; term++) {
    const rate = kernel.rates[term];
    sum += kernel.weights[term] * rate * (-rate) ** order * Math.exp(-rate * lag);
  }
  return sum;
}
