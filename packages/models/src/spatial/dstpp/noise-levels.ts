/**
 * A noise level is an angle φ from 0 (the event itself) to π/2 (pure noise): x_φ = cos φ · x_0 + sin φ · ε. So
 * ᾱ = cos² φ, and even steps in φ are the cosine schedule. The denoiser predicts the velocity dx_φ/dφ.
 */
export const PURE_NOISE: number = Math.PI / 2;

/** Training draws are even in log(φ + this), since fine detail is settled at small angles. */
export const FINE = 0.03;
/** The likelihood must resolve the narrowest clusters. */
export const FINEST = 0.01;
/** The fast sampler has few steps to spend on detail. */
export const COARSE = 0.1;

/** The angle that lies a `share` of the way from 0 to π/2, on the scale of log(φ + knee). */
export function angleAt(share: number, knee: number): number {
  return knee * Math.expm1(share * Math.log1p(PURE_NOISE / knee));
}

/** The derivative of `angleAt` in the share, given its result. */
export function angleSlope(angle: number, knee: number): number {
  return (angle + knee) * Math.log1p(PURE_NOISE / knee);
}
