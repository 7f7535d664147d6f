export function dot(left: Float64Array, right: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < left.length; index++) sum += left[index] * right[index];
  return sum;
}

/** target += factor × source. */
export function addScaled(target: Float64Array, factor: number, source: Float64Array): void {
  for (let index = 0; index < target.length; index++) target[index] += factor * source[index];
}

/** The rows and columns `kept` of a square row-major matrix. */
export function submatrix(matrix: Float64Array, kept: number[]): Float64Array {
  const size = Math.sqrt(matrix.length);
  const part = new Float64Array(kept.length ** 2);
  for (let row = 0; row < kept.length; row++) {
    for (let column = 0; column < kept.length; column++) {
      part[row * kept.length + column] = matrix[kept[row] * size + kept[column]];
    }
  }
  return part;
}

/**
 * Factors a symmetric positive semi-definite matrix (row-major; only the lower triangle is read) by Cholesky's method,
 * and returns the lower triangular factor. A pivot is never let fall below `ridge` times its diagonal entry.
 */
export function choleskyFactor(matrix: Float64Array, ridge = 1e-14): Float64Array {
  const size = Math.sqrt(matrix.length);
  const factor = new Float64Array(matrix.length);
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      const entry = matrix[row * size + column];
      let rest = entry;
      for (let inner = 0; inner < column; inner++) rest -= factor[row * size + inner] * factor[column * size + inner];
      factor[row * size + column] =
        column < row ? rest / factor[column * size + column] : Math.sqrt(Math.max(rest, ridge * entry, 1e-200));
    }
  }
  return factor;
}

/** A function that solves `matrix × x = vector` by `choleskyFactor`. A singular matrix gives large finite answers. */
export function choleskySolver(matrix: Float64Array, ridge = 1e-14): (vector: ArrayLike<number>) => Float64Array {
  const size = Math.sqrt(matrix.length);
  const factor = choleskyFactor(matrix, ridge);
  return (vector) => {
    const x = Float64Array.from(vector);
    for (let row = 0; row < size; row++) {
      for (let inner = 0; inner < row; inner++) x[row] -= factor[row * size + inner] * x[inner];
      x[row] /= factor[row * size + row];
    }
    for (let row = size - 1; row >= 0; row--) {
      for (let inner = row + 1; inner < size; inner++) x[row] -= factor[inner * size + row] * x[inner];
      x[row] /= factor[row * size + row];
    }
    return x;
  };
}

/** The largest eigenvalue of a square matrix with no negative entry, by power iteration. */
export function spectralRadius(matrix: number[][]): number {
  // Adding the identity makes the iteration converge for periodic matrices too.
  let vector = matrix.map(() => 1 / matrix.length);
  let growth = 0;
  for (let step = 0; step < 2000; step++) {
    const next = matrix.map((row, target) => row.reduce((sum, entry, j) => sum + entry * vector[j], vector[target]));
    const total = next.reduce((sum, entry) => sum + entry, 0);
    if (Math.abs(total - growth) < 1e-13 * total) break;
    growth = total;
    vector = next.map((entry) => entry / total);
  }
  return Math.max(growth - 1, 0);
}

/** matrix += factor × vector × vectorᵀ, for a square row-major matrix. */
export function addOuterProduct(matrix: Float64Array, factor: number, vector: Float64Array): void {
  const size = vector.length;
  for (let row = 0; row < size; row++) {
    const entry = factor * vector[row];
    if (entry !== 0)
      for (let column = 0; column < size; column++) matrix[row * size + column] += entry * vector[column];
  }
}

/** The product of a square row-major matrix and a vector. */
export function multiply(matrix: Float64Array, vector: Float64Array): Float64Array {
  return vector.map((_, row) => dot(vector, matrix.subarray(row * vector.length)));
}
