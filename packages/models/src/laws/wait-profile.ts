import { antiderivative, dot, invertIntegral, NODE_COUNT, NODES, WEIGHTS } from "../numerics/lobatto";
import { type PanelSpan, timeInPanel } from "../numerics/quadrature";

interface Piece extends PanelSpan {
  /** Each mark's density times dt/dx: [marks, NODE_COUNT]. */
  densities: Float64Array;
}

/** The distribution of the wait after one history, as the piecewise polynomial that integrating its density left. */
export class WaitProfile {
  private readonly pieces: Piece[] = [];

  add({ scale, start, width }: PanelSpan, densities: Float64Array): void {
    this.pieces.push({ scale, start, width, densities: densities.slice() });
  }

  /** Quantiles of the wait given that `mark` is next, or given that any is. */
  quantiles(levels: readonly number[], mark?: number): number[] {
    const densities = this.densitiesOf(mark);
    return levels.map((level) => {
      const { index, x } = locate(densities, level);
      return index < 0 ? 0 : timeInPanel(this.pieces[index], x);
    });
  }

  /** The mean of the quantiles below `level`. */
  meanBelow(level: number, mark?: number): number {
    const densities = this.densitiesOf(mark);
    const last = locate(densities, level);
    let [mass, moment] = [0, 0];
    for (let index = 0; index <= last.index; index++) {
      const x = index === last.index ? last.x : 1;
      const weighted = densities[index].map((value, node) => value * timeInPanel(this.pieces[index], NODES[node]));
      mass += antiderivative(densities[index])(x);
      moment += antiderivative(weighted)(x);
    }
    return mass > 0 ? Math.max(0, moment / mass) : 0;
  }

  /** For each piece, the density at its nodes. A mark that never comes is given the wait for any mark. */
  private densitiesOf(mark?: number): Float64Array[] {
    if (mark !== undefined) {
      const own = this.pieces.map(({ densities }) => densities.subarray(mark * NODE_COUNT, (mark + 1) * NODE_COUNT));
      if (own.some((values) => dot(WEIGHTS, values) > 0)) return own;
    }
    return this.pieces.map(({ densities }) => {
      const total = new Float64Array(NODE_COUNT);
      for (let index = 0; index < densities.length; index++) total[index % NODE_COUNT] += densities[index];
      return total;
    });
  }
}

/** The piece, and the place within it, at which a share `level` of all the mass has been passed. */
function locate(densities: Float64Array[], level: number): { index: number; x: number } {
  const masses = densities.map((values) => dot(WEIGHTS, values));
  let rest = level * masses.reduce((total, mass) => total + mass, 0);
  let index = 0;
  for (; index < masses.length - 1 && rest > masses[index]; index++) rest -= masses[index];
  return masses.length === 0 ? { index: -1, x: 1 } : { index, x: invertIntegral(densities[index], rest) };
}
