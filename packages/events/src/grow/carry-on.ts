// Files of gaps, and files with one sequence a line, say where their events belong only by the order of their rows.
// A further file either begins as the dataset does, and is a longer copy, or carries on where the dataset ends.

import { counted } from "@aftershock/base";
import type { ReadReport } from "../event-data";
import type { EventLog, EventSequence } from "../event-log";

/** As many times as tell one sequence's beginning from another's. */
const LEADING_TIMES = 3;

const beginningOf = ({ times }: EventSequence, length: number): string => times.subarray(0, length).join();

/** A further file's events, placed after those of `streams` if the file has no times or ids to say so. */
export function carryOn(log: EventLog, report: ReadReport, streams: EventLog): { log: EventLog; warnings: string[] } {
  if (report.columns.gap !== undefined) return afterLastEvents(log, streams);
  const isNumbered =
    report.settings.layout === "sequence-lines" && log.sequences.every(({ id }, line) => id === String(line));
  return { log: isNumbered ? afterLastLine(log, streams) : log, warnings: [] };
}

function afterLastEvents(log: EventLog, streams: EventLog): { log: EventLog; warnings: string[] } {
  const known = new Map(streams.sequences.map((sequence) => [sequence.id, sequence]));
  let moved = 0;
  const sequences = log.sequences.map((sequence) => {
    const own = known.get(sequence.id);
    const length = Math.min(LEADING_TIMES, sequence.times.length, own?.times.length ?? 0);
    if (!own || beginningOf(own, length) === beginningOf(sequence, length)) return sequence;
    moved += sequence.times.length;
    const last = own.times[own.times.length - 1];
    return { ...sequence, times: sequence.times.map((time) => Number((last + time).toPrecision(15))) };
  });
  const warning = `The gaps of ${counted(moved, "event")} were added up from the dataset's last event. Gaps cannot show which events are there already.`;
  return { log: { ...log, sequences }, warnings: moved > 0 ? [warning] : [] };
}

function afterLastLine(log: EventLog, streams: EventLog): EventLog {
  const known = new Map<string, string[]>();
  for (const sequence of streams.sequences) {
    const key = sequence.times.join();
    known.set(key, [...(known.get(key) ?? []), sequence.id]);
  }
  let next = streams.sequences.reduce(
    (most, { id }) => (/^\d{1,9}$/.test(id) ? Math.max(most, Number(id) + 1) : most),
    0,
  );
  const sequences = log.sequences.map((sequence) => ({
    ...sequence,
    id: known.get(sequence.times.join())?.shift() ?? String(next++),
  }));
  return { ...log, sequences };
}
