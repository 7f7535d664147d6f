import { counted, InputError, quoted } from "@aftershock/base";
import type { Space } from "../event-log";
import type { ReadOptions } from "../read-options";
import { isMissing, type NumberColumn, parseAngle } from "../table/numbers";
import { parsePair } from "../table/position-cells";
import { cellText, type Findings, type Row } from "../table/table";
import type { ChosenColumns } from "./roles/choose-columns";
import type { Sample } from "./sample";

/** Reads coordinates from their columns or from one cell. One that cannot be read costs the position, not the event. */
export class PositionReader {
  readonly space: Space | undefined;
  /** The column of each coordinate. */
  private readonly columns: number[];
  private readonly readers: NumberColumn[];
  private readonly isOneCell: boolean;
  private good = 0;
  private bad = 0;
  private firstProblem = "";

  constructor(
    private readonly sample: Sample,
    private readonly chosen: ChosenColumns,
    options: ReadOptions,
    private readonly findings: Findings,
  ) {
    const { position, x = position, y = position, z } = chosen.roles;
    this.isOneCell = position !== undefined;
    this.columns = [x, y, z].filter((column) => column !== undefined);
    this.readers = this.columns.map((column) => sample.numberColumn(column, options.decimal));
    const kind = chosen.isGeographic ? "geographic" : "euclidean";
    this.space = x === undefined ? undefined : { kind, dimensions: this.columns.length as 2 | 3 };
    if (y !== undefined) findings.settings.coordinates = kind;
    findings.settings.positionOrder = chosen.order;
  }

  /** Puts the coordinates at the start of `numbers`, with NaN for those that are missing or bad. */
  read(row: Row, numbers: Float64Array): void {
    const { columns } = this;
    const { isGeographic } = this.chosen;
    if (this.isOneCell) {
      const pair = parsePair(row[columns[0]]);
      const isSwapped = pair && !pair.isOrdered && this.chosen.order === "lat-lon";
      numbers[0] = pair?.[isSwapped ? "second" : "first"] ?? Number.NaN;
      numbers[1] = pair?.[isSwapped ? "first" : "second"] ?? Number.NaN;
    }
    let badAxis = -1;
    let isWhole = true;
    for (let axis = 0; axis < columns.length; axis++) {
      const cell = row[columns[axis]];
      const isAngle = isGeographic && axis < 2;
      if (!this.isOneCell || axis === 2) numbers[axis] = isAngle ? parseAngle(cell) : this.readers[axis].read(cell);
      if (Math.abs(numbers[axis]) <= (isAngle ? (axis === 0 ? 360 : 90) : Number.MAX_VALUE)) continue;
      numbers[axis] = Number.NaN;
      isWhole = false;
      if (badAxis < 0 && !isMissing(cell)) badAxis = axis;
    }
    if (isWhole) this.good++;
    if (badAxis >= 0 && this.bad++ === 0) this.firstProblem = this.explain(row, badAxis);
  }

  finish(): void {
    const { findings, bad, firstProblem } = this;
    const signs = this.readers.slice(this.chosen.isGeographic || this.isOneCell ? 2 : 0);
    findings.settings.decimal ??= signs.find((reader) => reader.decimal)?.decimal;
    if (bad === 0) return;
    // With hardly a good position, the columns are not what they were taken for.
    if (bad >= 5 && bad > 9 * this.good) {
      throw new InputError(
        `${this.sample.table.name}: ${this.good > 0 ? "hardly any" : "no"} position can be read: ${firstProblem}. Pass --x none to read the events without positions.`,
      );
    }
    findings.warn(
      `${counted(bad, "position")} could not be read, and ${bad === 1 ? "its event was" : "their events were"} kept without one. The first: ${firstProblem}.`,
    );
  }

  private explain(row: Row, axis: number): string {
    const column = this.columns[axis];
    let reason = this.readers[axis].explain(row[column]);
    if (this.isOneCell && axis < 2) reason = "is not a position (see --position-order and --coordinates)";
    else if (this.chosen.isGeographic && axis < 2)
      reason = `is not a ${axis === 0 ? "longitude" : "latitude"} (see --x, --y and --coordinates)`;
    return `${quoted(cellText(row[column]))} in column ${this.sample.names([column])} ${reason}`;
  }
}
