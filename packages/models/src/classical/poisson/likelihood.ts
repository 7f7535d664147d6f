import { type EventLog, scoredSpan } from "@aftershock/events";
import { addScaled, dot } from "@aftershock/numerics";
import { type Basis, localTime } from "./basis";

/** The basis at the middle of a cell of its range, and the scored time of all sequences that falls in that cell. */
export interface Cell {
  values: Float64Array;
  exposure: number;
}

/** A midpoint rule that all sequences share, so that an integral costs the same however many there are. */
export function exposureCells(basis: Basis, log: EventLog, count: number): Cell[] {
  const width = basis.length / count;
  const exposure = new Float64Array(count);
  /** How many times over all the cells before this one are covered. */
  const covers = new Float64Array(count + 1);
  const coverUpTo = (time: number, sign: number): void => {
    const offset = time - basis.start;
    const turns = basis.isPeriodic ? Math.floor(offset / basis.length) : 0;
    const within = offset - turns * basis.length;
    const cell = Math.min(Math.max(Math.floor(within / width), 0), count - 1);
    covers[count] += sign * turns;
    covers[cell] += sign;
    exposure[cell] += sign * (within - cell * width);
  };
  const cover = (from: number, to: number): void => {
    coverUpTo(to, 1);
    coverUpTo(from, -1);
  };
  for (const span of log.sequences.map(scoredSpan)) {
    if (!span) continue;
    if (basis.shift)
      basis.shift.eachPiece(span.start, span.end - span.start, (from, length) => cover(from, from + length));
    else cover(span.start, span.end);
  }
  for (let cell = count - 1, depth = 0; cell >= 0; cell--) {
    depth += covers[cell + 1];
    exposure[cell] += depth * width;
  }
  return [...exposure].flatMap((covered, cell) => {
    if (!(covered > 0)) return [];
    const values = new Float64Array(basis.size);
    basis.read(basis.start + (cell + 0.5) * width, 0, values);
    return { values, exposure: covered };
  });
}

/** The integral of exp(coefficients · basis) over the scored time. Adds `factor` × its log's gradient to `gradient`. */
export function integrateShape(cells: Cell[], coefficients: Float64Array, factor = 0, gradient?: Float64Array): number {
  const masses = cells.map(({ values, exposure }) => exposure * Math.exp(dot(coefficients, values)));
  const total = masses.reduce((sum, mass) => sum + mass, 0);
  if (gradient)
    for (const [cell, mass] of masses.entries()) addScaled(gradient, (factor * mass) / total, cells[cell].values);
  return total;
}

/** The basis summed over each mark's scored events. With the counts, it is all that the likelihood needs of them. */
export function basisSums(basis: Basis, log: EventLog): Float64Array[] {
  const sums = log.marks.map(() => new Float64Array(basis.size));
  const values = new Float64Array(basis.size);
  for (const sequence of log.sequences) {
    const { times, marks } = sequence;
    for (let index = scoredSpan(sequence)?.first ?? times.length; index < times.length; index++) {
      basis.read(localTime(basis, times[index]), 0, values);
      addScaled(sums[marks[index]], 1, values);
    }
  }
  return sums;
}
