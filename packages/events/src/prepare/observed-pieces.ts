import { countBefore, sliceEvents } from "../columns";
import { countEvents, type EventLog, type EventSequence, scoredSpan, type TimeSpan } from "../event-log";

/** A piece keeps at least this many earlier events as history, and at most this many. */
const HISTORY = { least: 20, most: 20_000 };

/**
 * The log with its unobserved spans cut out of what a likelihood covers. A sequence that runs through one becomes
 * several pieces, each with a window of its own. With `keepHistory` a piece has the events before it as history.
 */
export function observedPieces(log: EventLog, keepHistory = true): EventLog {
  const { unobserved, ...rest } = log;
  if (!unobserved?.length) return log;
  const share = Math.ceil((4 * countEvents(log)) / unobserved.length);
  const history = keepHistory ? Math.min(Math.max(share, HISTORY.least), HISTORY.most) : 0;
  return { ...rest, sequences: log.sequences.flatMap((sequence) => piecesOf(sequence, unobserved, history)) };
}

/**
 * A history as a model should read it at `time`: events before each unobserved span move forward by its length, so
 * that the span is not taken for a silence. Events with magnitudes stay, since aftershocks fade from their true times.
 */
export function closeUnobserved(sequence: EventSequence, spans: TimeSpan[], time: number): EventSequence {
  const { times, window } = sequence;
  const first = Math.min(window?.start ?? Infinity, times[0] ?? Infinity);
  const earlier = spans.filter(({ start, end }) => start < time && end > first);
  if (earlier.length === 0 || sequence.magnitudes) return sequence;
  const before = unobservedBefore(earlier);
  const total = before(time);
  const move = (event: number): number => (event >= time ? event : Math.min(time, event + (total - before(event))));
  return {
    ...sequence,
    times: times.map(move),
    movedBy: times.map((event) => move(event) - event),
    ...(window?.start !== undefined && { window: { ...window, start: move(window.start) } }),
  };
}

/** The function from a time to the length of `spans` that lies before it. */
export function unobservedBefore(spans: TimeSpan[]): (time: number) => number {
  const starts = Float64Array.from(spans, ({ start }) => start);
  const totals = [0];
  for (const { start, end } of spans) totals.push(totals[totals.length - 1] + end - start);
  return (time) => {
    const last = countBefore(starts, time) - 1;
    return last < 0 ? 0 : totals[last] + Math.min(time, spans[last].end) - spans[last].start;
  };
}

function piecesOf(sequence: EventSequence, spans: TimeSpan[], mostHistory: number): EventSequence[] {
  const scored = scoredSpan(sequence);
  if (!scored) return [sequence];
  const { times, window } = sequence;
  const cuts = spans.filter(({ start, end }) => start < scored.end && end > scored.start);
  const pieces: EventSequence[] = [];
  let first = scored.first;
  for (let index = 0; index <= cuts.length; index++) {
    const opening: number | undefined = cuts[index - 1]?.end;
    const cut: TimeSpan | undefined = cuts[index];
    // Spreading ties may have moved an event a little way into the span. It stays with the piece before.
    const next = cut ? Math.max(first, countBefore(times, cut.end)) : times.length;
    const start = opening ?? window?.start;
    const end = cut ? Math.max(cut.start, times[next - 1] ?? -Infinity) : window?.end;
    const from = opening === undefined ? 0 : Math.max(0, first - mostHistory);
    const piece = {
      ...sliceEvents(sequence, from, next),
      history: opening === undefined ? sequence.history : first - from,
      window: { start, end },
    };
    const begins = opening ?? scored.start;
    if (next > first || (end ?? begins) > begins) pieces.push(closeUnobserved(piece, spans, begins));
    first = next;
  }
  return pieces;
}
