import { type EventLog, UNMARKED } from "../event-log";
import { DECLARATIONS_KEY, declarationsOf } from "../formats/declarations";
import { GAPS, MARKS, TIMES } from "../formats/easytpp";
import { formatTime } from "../time/clock";
import { exportColumns } from "./export-columns";

/**
 * One sequence a line, in EasyTPP's fields. What those cannot hold (ids, mark names, dates, positions, windows) goes in
 * further fields, which EasyTPP ignores. Dates count from each sequence's first event, so that they fit 32-bit floats.
 */
export function* easyTppLines(log: EventLog): Iterable<string> {
  const { clock, marks } = log;
  const isNumbered = marks.every((mark, index) => mark === String(index));
  const extras = exportColumns(log).filter(
    ({ name }) =>
      name !== "sequence" && !(name === "time" && clock.kind === "number") && !(name === "mark" && isNumbered),
  );
  for (const [number, sequence] of log.sequences.entries()) {
    const times = [...sequence.times];
    const origin = clock.kind === "date" ? times[0] : 0;
    const columns = extras.map(({ name, type, cell }) => [
      name,
      times.map((time, index) => (type === "time" ? formatTime(time, clock) : cell(sequence, index))),
    ]);
    const record = {
      dim_process: marks.length,
      seq_idx: number,
      seq_len: times.length,
      [TIMES]: times.map((time) => time - origin),
      [GAPS]: times.map((time, index) => time - (times[index - 1] ?? time)),
      [MARKS]: [...sequence.marks],
      sequence: sequence.id,
      ...Object.fromEntries(columns),
      // Without it, the number in `type_event` would be read back as the mark.
      ...(marks.join() === UNMARKED && { mark: times.map(() => UNMARKED) }),
      window: sequence.window,
      [DECLARATIONS_KEY]: number === 0 ? declarationsOf(log) : undefined,
    };
    yield `${JSON.stringify(record)}\n`;
  }
}
