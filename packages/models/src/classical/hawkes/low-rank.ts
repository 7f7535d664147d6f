import { symmetricEigen } from "@aftershock/numerics";
import type { HawkesModel } from "./layout";

/** Singular values below about this are rounded off, so that the solver has a gradient at a matrix of low rank. */
const ROUNDING = 1e-3;

/**
 * The nuclear norm of the branching matrix A, which ADM4 penalises (Zhou, Zha and Song, Learning Social Infectivity in
 * Sparse Low-rank Networks Using Multi-dimensional Hawkes Processes). It is taken as Σ√(σ² + ε²) over the singular values,
 * whose gradient is A(AᵀA + ε²)^−½. `weight` times that is added to `gradient`.
 */
export function nuclearNorm({ layout, point }: HawkesModel, weight: number, gradient: Float64Array): number {
  const { markCount: size, components, width } = layout;
  const cellsOf = (target: number, source: number): number[] =>
    Array.from({ length: components }, (_, component) => target * width + layout.column(component, source));
  const square = (entry: (row: number, column: number) => number): Float64Array =>
    new Float64Array(size * size).map((_, cell) => entry(Math.floor(cell / size), cell % size));
  const total = (term: (index: number) => number): number => {
    let sum = 0;
    for (let index = 0; index < size; index++) sum += term(index);
    return sum;
  };

  const branching = square((target, source) => cellsOf(target, source).reduce((sum, cell) => sum + point[cell], 0));
  const gram = square((first, second) =>
    total((row) => branching[row * size + first] * branching[row * size + second]),
  );
  const { values, vectors } = symmetricEigen(gram, size);
  const roots = values.map((value) => Math.sqrt(Math.max(value, 0) + ROUNDING ** 2));
  const inverseRoot = square((first, second) =>
    total((pair) => (vectors[pair * size + first] * vectors[pair * size + second]) / roots[pair]),
  );
  for (let target = 0; target < size; target++) {
    for (let source = 0; source < size; source++) {
      const slope = total((inner) => branching[target * size + inner] * inverseRoot[inner * size + source]);
      for (const cell of cellsOf(target, source)) gradient[cell] += weight * slope;
    }
  }
  return weight * total((pair) => roots[pair] - ROUNDING);
}
