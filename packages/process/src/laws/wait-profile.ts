import {
  antiderivative,
  findRoot,
  NODE_COUNT,
  NODES,
  nodeSum,
  type PanelSpan,
  placeInPanel,
  timeInPanel,
  WEIGHTS,
} from "@aftershock/numerics";

interface Piece extends PanelSpan {
  /** Each mark's density times dt/dx: [marks, NODE_COUNT]. */
  densities: Float64Array;
}

/**
 * The distribution of the wait after one history, as the polynomial pieces that integrating its density left. The
 * density is their sum, so those of a mixture may overlap.
 */
export class WaitProfile {
  private readonly pieces: Piece[] = [];

  add({ scale, start, width }: PanelSpan, densities: Float64Array, weight = 1): void {
    this.pieces.push({ scale, start, width, densities: densities.map((density) => weight * density) });
  }

  include(other: WaitProfile, weight: number): void {
    for (const piece of other.pieces) this.add(piece, piece.densities, weight);
  }

  /** Quantiles of the wait given that `mark` is next, or given that any is. */
  quantiles(levels: readonly number[], mark?: number): number[] {
    const ends = Float64Array.from([0, ...this.pieces.map((piece) => timeInPanel(piece, 1))]).sort();
    const below = this.integralOf(this.densitiesOf(mark));
    return levels.map((level) => {
      const target = level * below(Infinity);
      let low = 0;
      let high = ends.length - 1;
      while (high - low > 1) {
        const middle = (low + high) >> 1;
        if (below(ends[middle]) < target) low = middle;
        else high = middle;
      }
      return findRoot((wait) => below(wait) - target, ends[low], ends[high], 1e-9);
    });
  }

  /** The mean of the quantiles below `level`. */
  meanBelow(level: number, mark?: number): number {
    const densities = this.densitiesOf(mark);
    const weighted = densities.map((values, piece) =>
      values.map((value, node) => value * timeInPanel(this.pieces[piece], NODES[node])),
    );
    const [cut] = this.quantiles([level], mark);
    const mass = this.integralOf(densities)(cut);
    return mass > 0 ? Math.max(0, this.integralOf(weighted)(cut) / mass) : 0;
  }

  /** The integral up to a wait, of a function given by its values at the nodes of each piece. */
  private integralOf(values: Float64Array[]): (wait: number) => number {
    const parts = this.pieces.map((piece, index) => ({
      from: timeInPanel(piece, -1),
      to: timeInPanel(piece, 1),
      whole: nodeSum(WEIGHTS, values[index]),
    }));
    const partials: ((x: number) => number)[] = [];
    return (wait) =>
      parts.reduce((total, { from, to, whole }, index) => {
        if (wait <= from || wait >= to) return wait >= to ? total + whole : total;
        partials[index] ??= antiderivative(values[index]);
        return total + partials[index](placeInPanel(this.pieces[index], wait));
      }, 0);
  }

  /** For each piece, the density at its nodes. A mark that never comes is given the wait for any mark. */
  private densitiesOf(mark?: number): Float64Array[] {
    if (mark !== undefined) {
      const own = this.pieces.map(({ densities }) => densities.subarray(mark * NODE_COUNT, (mark + 1) * NODE_COUNT));
      if (own.some((values) => nodeSum(WEIGHTS, values) > 0)) return own;
    }
    return this.pieces.map(({ densities }) => {
      const total = new Float64Array(NODE_COUNT);
      for (let index = 0; index < densities.length; index++) total[index % NODE_COUNT] += densities[index];
      return total;
    });
  }
}
