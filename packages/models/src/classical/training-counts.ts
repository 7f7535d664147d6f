import { InputError } from "@aftershock/base";
import { type EventLog, scoredSpan } from "@aftershock/events";

/** What a likelihood covers in a log. */
export interface ScoredCounts {
  events: number;
  byMark: Float64Array;
  /** The scored time, summed over sequences. */
  exposure: number;
  /** The scored time of the longest sequence. */
  longest: number;
}

/** A mark that training never saw is given this many events, so that meeting it later is unlikely but possible. */
export const UNSEEN_COUNT = 0.5;

export function countScored(log: EventLog): ScoredCounts {
  const counts = { events: 0, byMark: new Float64Array(log.marks.length), exposure: 0, longest: 0 };
  for (const sequence of log.sequences) {
    const span = scoredSpan(sequence);
    if (!span) continue;
    for (let index = span.first; index < sequence.marks.length; index++) counts.byMark[sequence.marks[index]]++;
    counts.events += sequence.marks.length - span.first;
    counts.exposure += span.end - span.start;
    counts.longest = Math.max(counts.longest, span.end - span.start);
  }
  return counts;
}

/** `countScored`, for data that a rate must be learned from. */
export function countTraining(train: EventLog): ScoredCounts {
  const counts = countScored(train);
  if (counts.events > 0 && counts.exposure > 0) return counts;
  throw new InputError(
    "The training data has no event to score, or covers no time. Give a sequence with two events at different " +
      "times, or the start and end of the observation window.",
  );
}
