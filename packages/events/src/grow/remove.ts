import { InputError, quoted } from "@aftershock/base";
import { countBefore, filterEvents } from "../columns";
import { countMarks, timeRange } from "../describe";
import { countEvents, type EventLog, UNMARKED } from "../event-log";
import { indicesIn, renumber } from "../prepare/align";
import { describeTime } from "../time/calendar";
import type { ChangedEvents, GrowingData } from "./dataset";
import { joinWindows, streamsOf, windowsOf } from "./streams";

/** The times [start, end] on the dataset's clock, in one sequence or in all. An end that is left out is open. */
export interface Removal {
  start?: number;
  end?: number;
  sequence?: string;
}

/**
 * A dataset as if its files had lacked these events: a sequence or a mark that loses its last event goes too. If no
 * event lies in the span, `log` is the dataset's own.
 */
export function removeEvents(dataset: GrowingData, { start, end, sequence: id }: Removal): ChangedEvents {
  if (start === undefined && end === undefined)
    throw new InputError("Say which events to remove, with --start or --end.");
  const from = start ?? Number.NEGATIVE_INFINITY;
  const to = end ?? Number.POSITIVE_INFINITY;
  if (to < from) throw new InputError("--end must not come before --start.");
  const named = dataset.log.sequences.find((sequence) => sequence.id === id);
  if (id !== undefined && !named) throw new InputError(`The dataset has no sequence ${quoted(id)}.`);
  const streams = streamsOf(dataset);
  // One of the windows that a stream was cut into stands for that stream, during its own events.
  const stream = named && joinWindows({ ...streams, sequences: [named] }, dataset).sequences[0].id;
  const first = named ? Math.max(from, named.times[0]) : from;
  const last = named ? Math.min(to, named.times[named.times.length - 1]) : to;
  const sequences = streams.sequences.flatMap((sequence) => {
    if (named && (sequence.id !== stream || named.times.length === 0)) return sequence;
    const low = countBefore(sequence.times, first);
    const high = countBefore(sequence.times, last, true);
    if (high <= low) return sequence;
    const kept = filterEvents(sequence, (index) => index < low || index >= high);
    return kept.times.length > 0 || kept.window ? kept : [];
  });
  const left = { ...streams, sequences };
  const removed = countEvents(streams) - countEvents(left);
  const unchanged = { log: dataset.log, added: 0, skipped: 0, revised: 0, removed };
  const range = timeRange(left);
  if (!range) throw new InputError("That would remove every event. Move the dataset to the trash instead.");
  if (removed === 0) {
    const span = `${describeTime(range.start, left.clock)} to ${describeTime(range.end, left.clock)}`;
    return { ...unchanged, warnings: [`No event lies in that span. The events run from ${span}.`] };
  }
  const leavesGap = !named && range.start < from && range.end > to;
  const warnings = leavesGap
    ? ["Models take the emptied span as a true silence, unless it is marked as unobserved."]
    : [];
  return { ...unchanged, log: windowsOf(withoutLostMarks(left, streams), dataset), warnings };
}

function withoutLostMarks(log: EventLog, before: EventLog): EventLog {
  const had = countMarks(before);
  const has = countMarks(log);
  const marks = log.marks.filter((_, mark) => has[mark] > 0 || had[mark] === 0);
  if (marks.length === log.marks.length || marks.join() === UNMARKED) return log;
  const table = indicesIn(marks, log.marks);
  return { ...log, marks, sequences: log.sequences.map((sequence) => renumber(sequence, table)) };
}
