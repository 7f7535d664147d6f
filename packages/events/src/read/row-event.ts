/** The mark of events whose mark cell is empty. */
export const MISSING_MARK = "(missing)";

/** The id of the one sequence in a file that names none. */
export const ONLY_SEQUENCE = "0";

/** One row, understood. The same object is filled again for the next row. */
export interface RowEvent {
  time: number;
  sequence?: string;
  mark?: string;
  place?: string;
  id?: string;
  /** The coordinates, then the magnitude if there is one; NaN where missing. */
  numbers: Float64Array;
}

/** What is wrong with a cell, to follow it and its column in a message. */
export interface CellProblem {
  column: number;
  reason: string;
}
