const MOST_SWEEPS = 60;

/** The eigenvalues of a symmetric matrix [size, size], and its unit eigenvectors as rows, by Jacobi's rotations. */
export function symmetricEigen(matrix: Float64Array, size: number): { values: Float64Array; vectors: Float64Array } {
  const rest = matrix.slice();
  const vectors = new Float64Array(size * size).map((_, cell) => Number(cell % (size + 1) === 0));
  const negligible = 1e-15 * matrix.reduce((greatest, entry) => Math.max(greatest, Math.abs(entry)), 0);
  for (let sweep = 0, hasMoved = true; hasMoved && sweep < MOST_SWEEPS; sweep++) {
    hasMoved = false;
    for (let first = 0; first < size; first++) {
      for (let second = first + 1; second < size; second++) {
        const off = rest[first * size + second];
        if (Math.abs(off) <= negligible) continue;
        hasMoved = true;
        const angle = Math.atan((2 * off) / (rest[first * (size + 1)] - rest[second * (size + 1)])) / 2;
        rotate(rest, first * size, second * size, 1, size, angle);
        rotate(rest, first, second, size, size, angle);
        rotate(vectors, first * size, second * size, 1, size, angle);
      }
    }
  }
  return { values: Float64Array.from({ length: size }, (_, index) => rest[index * (size + 1)]), vectors };
}

/** Turns two rows or columns, which begin at these cells, in their plane. */
function rotate(cells: Float64Array, first: number, second: number, stride: number, size: number, angle: number): void {
  const cosine = Math.cos(angle);
  const sine = Math.sin(angle);
  for (let offset = 0; offset < size * stride; offset += stride) {
    const one = cells[first + offset];
    const other = cells[second + offset];
    cells[first + offset] = cosine * one + sine * other;
    cells[second + offset] = cosine * other - sine * one;
  }
}
