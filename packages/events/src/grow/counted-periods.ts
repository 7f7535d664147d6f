import { counted } from "@aftershock/base";
import { countBefore, pickEvents } from "../columns";
import { type EventLog, type EventSequence, UNMARKED } from "../event-log";
import { periodEnd, periodLength } from "../read/counts";

/** Enough of the dataset's latest times to tell the length of its periods. */
const TIMES_FOR_STEP = 1000;

/**
 * The events of a further file of counts, observed to the end of its last period, whose length is the dataset's: one
 * row cannot show it. `periods` has an event for each row, and `events` is undefined if every count is 0.
 */
export function overPeriods(
  events: EventLog | undefined,
  periods: EventLog,
  streams: EventLog,
): { log: EventLog; warnings: string[] } {
  const starts = new Set<number>();
  for (const { times, window } of streams.sequences) {
    for (const time of [window?.start, window?.end]) if (time !== undefined) starts.add(time);
    for (let index = times.length - 1; index >= 0 && starts.size < TIMES_FOR_STEP; index--) starts.add(times[index]);
  }
  for (const { times } of periods.sequences) for (const time of times.subarray(0, TIMES_FOR_STEP)) starts.add(time);
  const step = starts.size > 1 ? periodLength(starts, streams.clock) : undefined;
  const log = events ?? { ...periods, marks: streams.marks, space: streams.space };
  const counts = new Map(events?.sequences.map((sequence) => [sequence.id, sequence]));
  const known = new Map(streams.sequences.map((sequence) => [sequence.id, sequence]));
  let lowered = 0;
  const sequences = periods.sequences.map((rows): EventSequence => {
    const sequence = counts.get(rows.id) ?? pickEvents(rows, []);
    const old = known.get(rows.id);
    for (const [row, time] of rows.times.entries()) {
      const mark = periods.marks[rows.marks[row]];
      if (old && countAt(streams, old, time, mark) > countAt(log, sequence, time, mark)) lowered++;
    }
    if (step === undefined) return sequence;
    const end = periodEnd(rows.times[rows.times.length - 1], step, streams.clock);
    return { ...sequence, window: { start: rows.times[0], end } };
  });
  const warning = `For ${counted(lowered, "row")} the dataset has a higher count, which stays. To lower a count, remove that period's events and append its row again.`;
  return { log: { ...log, sequences }, warnings: lowered > 0 ? [warning] : [] };
}

/** A row with no mark counts the events of all marks. */
function countAt({ marks }: EventLog, sequence: EventSequence, time: number, mark: string): number {
  const tied = sequence.marks.subarray(countBefore(sequence.times, time), countBefore(sequence.times, time, true));
  return mark === UNMARKED ? tied.length : tied.filter((each) => marks[each] === mark).length;
}
