import { InputError } from "@aftershock/base";
import type { EventLog } from "@aftershock/events";

/** The positions of a log's events that have one, a column per dimension. Throws an `InputError` if none has. */
export function knownPositions({ sequences, space }: EventLog, what = "training event"): Float64Array[] {
  const columns = Array.from({ length: space?.dimensions ?? 0 }, (): number[] => []);
  for (const { positions = [] } of sequences) {
    for (let event = 0; event < positions[0]?.length; event++) {
      if (positions.some((axis) => Number.isNaN(axis[event]))) continue;
      for (const [axis, column] of columns.entries()) column.push(positions[axis][event]);
    }
  }
  if (columns[0]?.length) return columns.map((column) => Float64Array.from(column));
  throw new InputError(`No ${what} has a position. Check the position columns, or use a model of times alone.`);
}
