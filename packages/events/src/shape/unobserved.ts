import { InputError, quoted } from "@aftershock/base";
import { countBefore, pickEvents } from "../columns";
import type { Clock, EventLog, TimeSpan } from "../event-log";
import type { ReadOptions } from "../read-options";
import { parseTime } from "../time/parse-time";

/** The same times as ascending spans that do not touch. */
export function joinSpans(spans: TimeSpan[]): TimeSpan[] {
  const joined: TimeSpan[] = [];
  for (const { start, end } of spans.toSorted((left, right) => left.start - right.start)) {
    const last = joined.at(-1);
    if (last && start <= last.end) last.end = Math.max(last.end, end);
    else joined.push({ start, end });
  }
  return joined;
}

/** Reads "2024-03-01..2024-03-08" or "1.5..4". */
export function parseSpan(text: string, clock: Clock, options: ReadOptions): TimeSpan {
  const what = `--unobserved ${quoted(text)}`;
  const ends = text.split(/\.{2,}/).map((side) => side.trim());
  if (ends.length !== 2 || ends.includes("")) {
    const example = clock.kind === "date" ? "2024-03-01..2024-03-08" : "10..12.5";
    throw new InputError(`${what} must be two times with ".." between them, such as ${example}.`);
  }
  const start = parseTime(ends[0], clock, `The start of ${what}`, options);
  const end = parseTime(ends[1], clock, `The end of ${what}`, options);
  if (end <= start) throw new InputError(`${what} must end after it starts. The end is not part of the span.`);
  return { start, end };
}

/** Adds to a log's unobserved spans, and leaves out the events in them, which are at best a part of what happened. */
export function setUnobserved(log: EventLog, spans: TimeSpan[]): EventLog {
  if (spans.length === 0) return log;
  const unobserved = joinSpans([...(log.unobserved ?? []), ...spans]);
  const edges = Float64Array.from(unobserved.flatMap(({ start, end }) => [start, end]));
  const isObserved = (time: number): boolean => countBefore(edges, time, true) % 2 === 0;
  const sequences = log.sequences.map((sequence) => {
    const { times } = sequence;
    if (times.every(isObserved)) return sequence;
    const kept = Uint32Array.from(times.keys()).filter((event) => isObserved(times[event]));
    return { ...sequence, ...pickEvents(sequence, kept) };
  });
  return { ...log, sequences, unobserved };
}
