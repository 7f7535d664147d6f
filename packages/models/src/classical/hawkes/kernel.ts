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
  /** The density at unit timescale, or its derivative of this order (−1 to 3). */
  profile(x: number, order: number): number;
}

/** The kernel's derivative of this order at one lag ≥ 0. */
export function kernelAt(kernel: Kernel, lag: number, order: Order = 0): number {
  if (kernel.kind === "compact") {
    return lag < kernel.reach ? kernel.profile(lag / kernel.timescale, order) / kernel.timescale ** (order + 1) : 0;
  }
  let sum = 0;
  for (let term = 0; term < kernel.rates.length; term++) {
    const rate = kernel.rates[term];
    sum += kernel.weights[term] * rate * (-rate) ** order * Math.exp(-rate * lag);
  }
  return sum;
}
