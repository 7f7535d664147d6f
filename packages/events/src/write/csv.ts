import { csvLine } from "@aftershock/base";
import type { EventLog } from "../event-log";
import { formatTime } from "../time/clock";
import { exportColumns } from "./export-columns";

export function* csvLines(log: EventLog): Iterable<string> {
  const columns = exportColumns(log);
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
