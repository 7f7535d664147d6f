export const LOG_SQRT_TWO_PI: number = 0.5 * Math.log(2 * Math.PI);

/** log Γ(x) for x > 0, by Stirling's series after raising x to at least 12. */
export function logGamma(x: number): number {
  let product = 1;
  let z = x;
  for (; z < 12; z++) product *= z;
  const w = 1 / (z * z);
  const series = (1 / 12 - w * (1 / 360 - w * (1 / 1260 - w * (1 / 1680 - w / 1188)))) / z;
  return (z - 0.5) * Math.log(z) - z + LOG_SQRT_TWO_PI + series - Math.log(product);
}

export function logSumExp(values: ArrayLike<number>): number {
  let largest = -Infinity;
  for (let index = 0; index < values.length; index++) largest = Math.max(largest, values[index]);
  if (!Number.isFinite(largest)) return largest;
  let sum = 0;
  for (let index = 0; index < values.length; index++) sum += Math.exp(values[index] - largest);
  return largest + Math.log(sum);
}

const CHEBYSHEV_TERMS = 24;

/** Chebyshev coefficients of log(erfcx(x) / t) in 2t − 1, where t = 2 / (2 + x) maps x ≥ 0 onto (0, 1]. */
const SCALED_ERFC = Float64Array.from({ length: CHEBYSHEV_TERMS }, (_, degree) => {
  let sum = 0;
  for (let node = 0; node < CHEBYSHEV_TERMS; node++) {
    const angle = (Math.PI * (node + 0.5)) / CHEBYSHEV_TERMS;
    const t = (Math.cos(angle) + 1) / 2;
    sum += Math.log(slowScaledErfc(2 / t - 2) / t) * Math.cos(degree * angle);
  }
  return (2 * sum) / CHEBYSHEV_TERMS;
});

/** exp(x²)·erfc(x) for x ≥ 0: a power series near 0 and a continued fraction beyond. */
function slowScaledErfc(x: number): number {
  if (x < 1) {
    let sum = 0;
    for (let n = 0, term = x; n < 40; n++, term *= (2 * x * x) / (2 * n + 1)) sum += term;
    return Math.exp(x * x) - (2 * sum) / Math.sqrt(Math.PI);
  }
  let fraction = x;
  for (let n = 400; n > 0; n--) fraction = x + n / 2 / fraction;
  return 1 / (fraction * Math.sqrt(Math.PI));
}

/** log(erfc(x)·(1 + x/2)) for x ≥ 0, by Clenshaw's recurrence. */
function erfcExponent(x: number): number {
  const y = 8 / (2 + x) - 2;
  let latest = 0;
  let before = 0;
  for (let degree = CHEBYSHEV_TERMS - 1; degree > 0; degree--) {
    const next = y * latest - before + SCALED_ERFC[degree];
    before = latest;
    latest = next;
  }
  return 0.5 * (SCALED_ERFC[0] + y * latest) - before - x * x;
}

/** The complementary error function, to about 13 significant digits however far into the tail. */
export function erfc(x: number): number {
  const size = Math.abs(x);
  const tail = Math.exp(erfcExponent(size)) / (1 + size / 2);
  return x >= 0 ? tail : 2 - tail;
}

export function normalCdf(z: number): number {
  return 0.5 * erfc(-z * Math.SQRT1_2);
}

/** log Φ(z), finite where Φ itself underflows. */
export function logNormalCdf(z: number): number {
  if (z > 0) return Math.log1p(-normalCdf(-z));
  const x = -z * Math.SQRT1_2;
  return erfcExponent(x) - Math.log(2 + x);
}

/** The inverse of Φ, by Newton's method on log Φ, which is concave and so converges from any start. */
export function normalQuantile(probability: number): number {
  if (probability > 0.5) return -normalQuantile(1 - probability);
  if (probability <= 0) return -Infinity;
  const target = Math.log(probability);
  let z = -Math.sqrt(-2 * Math.log(2 * probability));
  for (let step = 0; step < 20; step++) {
    const logCdf = logNormalCdf(z);
    const change = (logCdf - target) * Math.exp(logCdf + (z * z) / 2 + LOG_SQRT_TWO_PI);
    z -= change;
    if (Math.abs(change) < 1e-12) break;
  }
  return z;
}
