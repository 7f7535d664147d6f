import { countEvents, type EventLog } from "./event-log";
import { countTies } from "./prepare/resolution";
import { formatTime } from "./time/clock";

/** The headline facts of a log, as JSON. */
export interface LogDescription {
  events: number;
  sequences: number;
  marks: { name: string; count: number }[];
  /** The first and the last event's time, as `formatTime` gives them; null with no events. */
  start: number | string | null;
  end: number | string | null;
  ties: number;
}

export function describeLog(log: EventLog): LogDescription {
  const range = timeRange(log);
  return {
    events: countEvents(log),
    sequences: log.sequences.length,
    marks: countMarks(log).map((count, mark) => ({ name: log.marks[mark], count })),
    start: range ? formatTime(range.start, log.clock) : null,
    end: range ? formatTime(range.end, log.clock) : null,
    ties: countTies(log),
  };
}

/** The number of events of each mark, history included. */
export function countMarks(log: EventLog): number[] {
  const counts = log.marks.map(() => 0);
  for (const { marks } of log.sequences) for (let index = 0; index < marks.length; index++) counts[marks[index]]++;
  return counts;
}

/** From the first event to the last, over all sequences; undefined with no events. */
export function timeRange(log: EventLog): { start: number; end: number } | undefined {
  let start = Number.POSITIVE_INFINITY;
  let end = Number.NEGATIVE_INFINITY;
  for (const { times } of log.sequences) {
    if (times.length === 0) continue;
    start = Math.min(start, times[0]);
    end = Math.max(end, times[times.length - 1]);
  }
  return start <= end ? { start, end } : undefined;
}
