/**
 * A root of `f` in [low, high], where f(low) ≤ 0 ≤ f(high), to within `tolerance` times that width. The Illinois
 * variant of false position keeps the root bracketed and converges faster than linearly.
 */
export function findRoot(f: (x: number) => number, low: number, high: number, tolerance = 1e-10): number {
  let a = low;
  let b = high;
  let atA = f(low);
  let atB = f(high);
  if (atA >= 0) return a;
  if (atB <= 0) return b;
  let lastSide = 0;
  for (let step = 0; step < 200 && b - a > tolerance * (high - low); step++) {
    const secant = (a * atB - b * atA) / (atB - atA);
    const x = secant > a && secant < b && step % 8 < 7 ? secant : (a + b) / 2;
    const value = f(x);
    if (value === 0) return x;
    if (value < 0) {
      [a, atA] = [x, value];
      if (lastSide < 0) atB /= 2;
    } else {
      [b, atB] = [x, value];
      if (lastSide > 0) atA /= 2;
    }
    lastSide = value;
  }
  return (a + b) / 2;
}
