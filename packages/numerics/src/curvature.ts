import { choleskySolver, submatrix } from "./linear-algebra";

/** An approximate Hessian among some variables: row-major, and only the lower triangle is read. */
export interface CurvatureBlock {
  indices: number[];
  matrix: Float64Array;
}

/** What is known of a function's second derivatives, such as the Fisher information. Blocks must not overlap. */
export interface Curvature {
  /** One entry per variable. Those of variables in a block are taken from the block. */
  diagonal?: Float64Array;
  blocks?: CurvatureBlock[];
}

/** Divides vectors by a block-diagonal curvature, restricted to the variables that are free to move. */
export class Preconditioner {
  readonly diagonal: Float64Array;
  private readonly blocks: CurvatureBlock[];
  private readonly factored: { key: string; solve: (vector: number[]) => Float64Array }[] = [];

  constructor(size: number, { diagonal, blocks = [] }: Curvature = {}) {
    this.diagonal = diagonal?.slice() ?? new Float64Array(size).fill(1);
    for (const { indices, matrix } of blocks) {
      for (const [place, index] of indices.entries()) this.diagonal[index] = matrix[place * (indices.length + 1)];
    }
    for (let index = 0; index < size; index++) if (!(this.diagonal[index] > 1e-100)) this.diagonal[index] = 1;
    this.blocks = blocks.map(({ indices, matrix }) => {
      const mended = matrix.slice();
      for (const [place, index] of indices.entries()) mended[place * (indices.length + 1)] = this.diagonal[index];
      return { indices, matrix: mended };
    });
  }

  solve(vector: Float64Array, free: Uint8Array): Float64Array {
    const result = vector.map((entry, index) => (free[index] * entry) / this.diagonal[index]);
    for (const [number, { indices, matrix }] of this.blocks.entries()) {
      const places = [...indices.keys()].filter((place) => free[indices[place]]);
      const key = places.join();
      if (this.factored[number]?.key !== key) {
        this.factored[number] = { key, solve: choleskySolver(submatrix(matrix, places)) };
      }
      const solved = this.factored[number].solve(places.map((place) => vector[indices[place]]));
      for (const [row, place] of places.entries()) result[indices[place]] = solved[row];
    }
    return result;
  }
}
