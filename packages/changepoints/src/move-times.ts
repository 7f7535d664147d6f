// Puts what is searched, and what is found, on another clock.
import type { EventSequence, TimeSpan } from "@aftershock/events";
import type { Description } from "./describe";

export function moveSequence(sequence: EventSequence, move: (time: number) => number): EventSequence {
  const { start, end } = sequence.window ?? {};
  const window = { start: start === undefined ? start : move(start), end: end === undefined ? end : move(end) };
  return { ...sequence, times: sequence.times.map(move), window };
}

export function moveSpan<Span extends TimeSpan>(span: Span, move: (time: number) => number): Span {
  return { ...span, start: move(span.start), end: move(span.end) };
}

/** A description with its times moved. Rates stay as they were. */
export function moveDescription(description: Description, move: (time: number) => number): Description {
  const { changePoints, segments, curves } = description;
  const movePoint = <Point extends { time: number }>(point: Point): Point => ({ ...point, time: move(point.time) });
  return {
    ...description,
    changePoints: changePoints.map((change) => ({ ...movePoint(change), interval: moveSpan(change.interval, move) })),
    segments: segments.map((segment) => moveSpan(segment, move)),
    curves: {
      ...curves,
      score: curves.score.map(movePoint),
      rate: curves.rate.map((bin) => moveSpan(bin, move)),
      events: curves.events.map(movePoint),
    },
  };
}
