import type { Targets } from "../neural/network";
import type { Columns } from "./frame";

/** Events with their histories, as a network's head scores them: waits in mean gaps, and positions of its own kind. */
export interface LocatedEvents {
  rows: Int32Array;
  waits: Float64Array;
  marks: Int32Array;
  positions: Columns;
}

/** The targets that end in an event whose position is known. */
export function locatedEvents({ rows, waits, marks, positions = [] }: Targets): LocatedEvents {
  const known = marks.map((_, event) => event).filter((event) => !positions.some((axis) => Number.isNaN(axis[event])));
  const pick = (column: ArrayLike<number>): Float64Array => {
    const picked = new Float64Array(known.length);
    for (let index = 0; index < known.length; index++) picked[index] = column[known[index]];
    return picked;
  };
  return {
    rows: known.map((event) => rows[event]),
    waits: pick(waits),
    marks: known.map((event) => marks[event]),
    positions: positions.map(pick),
  };
}

/** Calls `use` on runs of at most `size` of the events, so that a large query takes bounded memory. */
export function inSlices(
  { rows, waits, marks, positions }: LocatedEvents,
  size: number,
  use: (slice: LocatedEvents, offset: number) => void,
): void {
  for (let from = 0; from < rows.length; from += size) {
    const to = from + size;
    const slice = { rows: rows.subarray(from, to), waits: waits.subarray(from, to), marks: marks.subarray(from, to) };
    use({ ...slice, positions: positions.map((axis) => axis.subarray(from, to)) }, from);
  }
}
