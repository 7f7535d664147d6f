import { type EventSequence, scoredSpan } from "@aftershock/events";
import type { ScoreWeight } from "./options";

/** A weight h and its derivative h′ in the event's time. The loss of one event is h·(ψ²/2 + ψ′) + h′·ψ. */
export interface Weight {
  value: number;
  slope: number;
}

/**
 * The weight of a time that lies `before` past the start of the interval it can move in, and `after` short of the
 * end, which may be Infinity. It vanishes at both ends, which is what lets integration by parts drop the unknown
 * density (Cao et al., "Is Score Matching Suitable for Estimating Point Processes?"). `span` is the length of the
 * window: dividing by it keeps the three weights of one size, so that one mark weight suits them all.
 * With no kind it is 1, which gives plain score matching.
 */
export function boundaryWeight(kind: ScoreWeight | undefined, before: number, after: number, span: number): Weight {
  if (kind === undefined) return { value: 1, slope: 0 };
  if (kind === "distance") return before <= after ? { value: before, slope: 1 } : { value: after, slope: -1 };
  const isOpen = after === Number.POSITIVE_INFINITY;
  const value = isOpen ? before : (before * after) / span;
  const slope = isOpen ? 1 : (after - before) / span;
  if (kind === "product") return { value, slope };
  const root = Math.sqrt(value);
  return { value: root, slope: root > 0 ? slope / (2 * root) : 0 };
}

/**
 * The autoregressive weights of a sequence's events, with time in mean gaps; 0 for events that are history only. A
 * time can move from the event before it to the window's end. With no window end the number of events is taken as
 * fixed, and the interval is open.
 */
export function eventWeights(
  sequence: EventSequence,
  kind: ScoreWeight | undefined,
  meanGap: number,
): { values: Float64Array; slopes: Float64Array } {
  const { times } = sequence;
  const values = new Float64Array(times.length);
  const slopes = new Float64Array(times.length);
  const span = scoredSpan(sequence);
  if (!span) return { values, slopes };
  const end = sequence.window?.end ?? Number.POSITIVE_INFINITY;
  for (let index = span.first; index < times.length; index++) {
    const before = times[index] - (index === span.first ? span.start : times[index - 1]);
    const weight = boundaryWeight(kind, before / meanGap, (end - times[index]) / meanGap, (end - span.start) / meanGap);
    values[index] = weight.value;
    slopes[index] = weight.slope;
  }
  return { values, slopes };
}
