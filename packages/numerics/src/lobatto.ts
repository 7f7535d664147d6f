import { findRoot } from "./roots";

/** The nine-point Gauss–Lobatto rule on [−1, 1]. Its nodes include both ends, where intensities often spike. */
export const NODE_COUNT = 9;
const DEGREE = NODE_COUNT - 1;

/** The Legendre polynomials P₀(x) … P₉(x). */
function legendre(x: number, into = new Float64Array(NODE_COUNT + 1)): Float64Array {
  into[0] = 1;
  into[1] = x;
  for (let n = 1; n < NODE_COUNT; n++) into[n + 1] = ((2 * n + 1) * x * into[n] - n * into[n - 1]) / (n + 1);
  return into;
}

export const NODES: Float64Array = Float64Array.from({ length: NODE_COUNT }, (_, node) => {
  let x = -Math.cos((Math.PI * node) / DEGREE);
  for (let step = 0; step < 50; step++) {
    const p = legendre(x);
    x -= (x * p[DEGREE] - p[DEGREE - 1]) / (NODE_COUNT * p[DEGREE]);
  }
  return x;
});

export const WEIGHTS: Float64Array = NODES.map((x) => 2 / (DEGREE * NODE_COUNT * legendre(x)[DEGREE] ** 2));

/** Row n turns values at the nodes into the coefficient of Pₙ in the polynomial through them. */
const TO_COEFFICIENTS = Array.from({ length: NODE_COUNT }, (_, n) =>
  NODES.map((x, node) => (n === DEGREE ? n / 2 : n + 0.5) * WEIGHTS[node] * legendre(x)[n]),
);

/** The rows for the two highest coefficients, whose size tells how well the polynomial fits. */
export const [NEXT_HIGHEST, HIGHEST]: Float64Array[] = TO_COEFFICIENTS.slice(-2);

const scratch = new Float64Array(NODE_COUNT + 1);

/** The integral over [−1, x] of the polynomial through `values` at the nodes, as a function of x. */
export function antiderivative(values: ArrayLike<number>): (x: number) => number {
  const coefficients = TO_COEFFICIENTS.map((row) => nodeSum(row, values));
  return (x) => {
    const p = legendre(x, scratch);
    let total = coefficients[0] * (x + 1);
    for (let n = 1; n < NODE_COUNT; n++) total += (coefficients[n] * (p[n + 1] - p[n - 1])) / (2 * n + 1);
    return total;
  };
}

/** The x at which the integral of non-negative `values` from −1 reaches `target`. */
export function invertIntegral(values: ArrayLike<number>, target: number): number {
  const integral = antiderivative(values);
  return findRoot((x) => integral(x) - target, -1, 1, 1e-9);
}

/** Row j turns values at the nodes into the integral from −1 to node j. */
export const TO_PARTIAL_INTEGRALS: Float64Array[] = Array.from(NODES, (x) =>
  NODES.map((_, node) => antiderivative(NODES.map((__, other) => (other === node ? 1 : 0)))(x)),
);

export function nodeSum(row: Float64Array, values: ArrayLike<number>): number {
  let total = 0;
  for (let node = 0; node < NODE_COUNT; node++) total += row[node] * values[node];
  return total;
}

/** A cautious estimate of the error in any integral of `values`. For smooth functions the true one is far smaller. */
export function roughness(values: ArrayLike<number>): number {
  return Math.abs(nodeSum(HIGHEST, values)) + Math.abs(nodeSum(NEXT_HIGHEST, values));
}
