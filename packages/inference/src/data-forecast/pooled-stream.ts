import {
  countBefore,
  type EventLog,
  type EventSequence,
  joinSpans,
  sliceEvents,
  type TimeSpan,
} from "@aftershock/events";
import type { Stream } from "@aftershock/process/calendar";
import { logRecordedUntil } from "../forecasting/observed";
import { lastCoveredTime } from "./stream-clock";

/** The events of all of a log's sequences as one stream. */
export interface PooledStream extends Stream {
  marks: Int32Array;
  /** Whether the data say that recording stopped at `end`, as opposed to that the last event fell there. */
  isClosed: boolean;
}

export function poolSequences(data: EventLog): PooledStream {
  const { sequences, unobserved = [] } = data;
  const start = sequences.reduce(
    (first, { times, window }) => Math.min(first, times[0] ?? Infinity, window?.start ?? Infinity),
    Infinity,
  );
  const isClosed = sequences.every(({ window }) => window?.end !== undefined);
  const events = mergedEvents(sequences);
  const end = lastCoveredTime(events.times, logRecordedUntil(data), data.clock);
  return { ...events, start, end, unobserved, isClosed, covariates: data.covariates };
}

function mergedEvents(sequences: EventSequence[]): Pick<EventSequence, "times" | "marks"> {
  if (sequences.length === 1) return { times: sequences[0].times, marks: sequences[0].marks };
  const times = new Float64Array(sequences.reduce((count, sequence) => count + sequence.times.length, 0));
  let filled = 0;
  for (const sequence of sequences) {
    times.set(sequence.times, filled);
    filled += sequence.times.length;
  }
  times.sort();
  const marks = new Int32Array(times.length);
  const taken = new Int32Array(times.length);
  for (const sequence of sequences) {
    for (let event = 0; event < sequence.times.length; event++) {
      const first = countBefore(times, sequence.times[event]);
      marks[first + taken[first]++] = sequence.marks[event];
    }
  }
  return { times, marks };
}

/**
 * What was known of a stream at `origin`. It ends there, or earlier if recording had stopped by then. Every forecast
 * starts from this, so that no later event can reach it. How much of the covariates it may read is `readableAt`.
 */
export function streamUntil(stream: PooledStream, origin: number): PooledStream {
  const count = countBefore(stream.times, origin, true);
  const stopped = stream.isClosed && stream.end < origin ? [{ start: stream.end, end: origin }] : [];
  const spans = joinSpans([...stream.unobserved, ...stopped].filter(({ start }) => start < origin));
  const open = spans.find(({ end }) => end >= origin);
  return {
    times: stream.times.subarray(0, count),
    marks: stream.marks.subarray(0, count),
    start: Math.min(stream.start, origin),
    end: open?.start ?? origin,
    unobserved: spans.filter((span) => span !== open),
    isClosed: true,
    covariates: stream.covariates,
  };
}

/** A sequence as it stood at `origin`, or undefined if it had not begun. */
export function sequenceUntil(sequence: EventSequence, origin: number): EventSequence | undefined {
  const count = countBefore(sequence.times, origin, true);
  const start = sequence.window?.start;
  if (count === 0 && !(start !== undefined && start <= origin)) return undefined;
  return { ...sliceEvents(sequence, 0, count), window: { start } };
}

/** The events in (from, to]. */
export function countBetween(times: Float64Array, from: number, to: number): number {
  return countBefore(times, to, true) - countBefore(times, from, true);
}

export function touchesSpans(spans: TimeSpan[], from: number, to: number): boolean {
  return spans.some(({ start, end }) => start < to && end > from);
}

/** The number of paths, when none is asked for, with this many sequences begun. */
export function defaultSamples(sequences: number): number {
  return sequences > 100 ? 200 : 1000;
}
