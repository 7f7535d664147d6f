import type { EventLog } from "../event-log";
import { formatTime } from "../time/clock";
import { exportColumns } from "./export-columns";

/**
 * One cell of a CSV file. Text that a spreadsheet would run as a formula gets an apostrophe before it, which the
 * readers take off again. Other programs split at semicolons and tabs too, so those are quoted as well.
 */
export function csvCell(value: string | number | null | undefined): string {
  if (typeof value !== "string") return value === null || value === undefined ? "" : String(value);
  const isFormula = /^(?:\s*'*[=+\-@]|[\t\r])/.test(value) && !/^-\d+(?:\.\d+)?$/.test(value);
  const text = isFormula ? `'${value}` : value;
  return /[",;|\t\r\n]|^[#%/]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function* csvLines(log: EventLog): Iterable<string> {
  const columns = exportColumns(log);
  yield `${columns.map(({ name }) => name).join(",")}\n`;
  for (const sequence of log.sequences) {
    for (let index = 0; index < sequence.times.length; index++) {
      const cells = columns.map(({ type, cell }) =>
        type === "time" ? formatTime(sequence.times[index], log.clock) : csvCell(cell(sequence, index)),
      );
      yield `${cells.join(",")}\n`;
    }
  }
}
