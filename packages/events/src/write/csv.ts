import { csvLine } from "@aftershock/base";
import type { EventLog } from "../event-log";
import { DEGREE_COLUMNS } from "../table/export-header";
import { formatTime } from "../time/clock";
import { exportColumns } from "./export-columns";

export function* csvLines(log: EventLog): Iterable<string> {
  const columns = exportColumns(log);
  if (log.space?.kind === "geographic") {
    const degrees = columns.filter(({ name }) => name === "x" || name === "y");
    columns.push(...degrees.map((column, axis) => ({ ...column, name: DEGREE_COLUMNS[axis] })));
  }
  yield csvLine(columns.map(({ name }) => name));
  for (const sequence of log.sequences) {
    for (let index = 0; index < sequence.times.length; index++) {
      const cells = columns.map(({ type, cell }) =>
        type === "time" ? formatTime(sequence.times[index], log.clock) : cell(sequence, index),
      );
      yield csvLine(cells);
    }
  }
}
