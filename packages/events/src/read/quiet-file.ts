import { type Clock, UNMARKED } from "../event-log";
import type { ReadOptions } from "../read-options";
import type { FileEvents } from "./read-file";

/** What a file with no rows holds: one empty sequence, on the clock that the ends of its window are written in. */
export function quietFile(name: string, options: ReadOptions): FileEvents {
  const { start, end, timeUnit: unit = "day", timezone: zone } = options;
  const isNumeric = Number.isFinite(Number(start ?? end)) && options.timeUnit === undefined;
  const clock: Clock = isNumeric ? { kind: "number" } : { kind: "date", unit, ...(zone && { zone }) };
  const sequence = { id: "0", times: new Float64Array(0), marks: new Int32Array(0) };
  return {
    name,
    log: { sequences: [sequence], marks: [UNMARKED], clock },
    format: "csv",
    header: [],
    columns: {},
    settings: {},
    options,
    unused: [],
    alternatives: [],
    warnings: [],
    rows: { read: 0, bad: 0, filtered: 0 },
  };
}
