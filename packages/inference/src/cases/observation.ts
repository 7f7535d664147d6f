import {
  arriveOverTime,
  countBefore,
  type EventLog,
  type EventSequence,
  lastObserved,
  sortedGaps,
} from "@aftershock/events";
import { quantileOfSorted } from "@aftershock/numerics";
import { withoutOpening } from "@aftershock/process";

/** Open cases were all watched until the same time if half of their silences are within this quantile of the gaps. */
const USUAL_GAPS = 0.97;

/**
 * The log as its likelihood with ends covers it: each case from its first event until its observation stopped. That is
 * its window's end, or else the end of the data. Where it is not known, nothing after the last event counts.
 */
export function observeCases(log: EventLog, closing: number[]): EventLog {
  const end = areSilencesKnown(log, closing) ? lastObserved(log) : undefined;
  const usesWindows = hasTrueWindows(log);
  const sequences = log.sequences
    .filter(({ times }) => times.length > 0)
    .map((sequence) => {
      const until = (usesWindows ? sequence.window?.end : undefined) ?? end;
      return watchedUntil(withoutOpening(sequence), until);
    });
  return { ...log, sequences };
}

/** The time of the last event by `at` of a sequence that has begun. */
export function lastRecorded({ times }: EventSequence, at: number): number {
  return times[Math.max(1, countBefore(times, at, true)) - 1];
}

export function watchedUntil(sequence: EventSequence, end: number | undefined): EventSequence {
  return { ...sequence, window: { start: sequence.window?.start, end } };
}

/**
 * False where each case has a clock of its own and some stop short of a closing mark: those were cut off at times that
 * the data do not give.
 */
export function areSilencesKnown(log: EventLog, closing: number[]): boolean {
  if (closing.length === 0 || hasTrueWindows(log) || arriveOverTime(log)) return true;
  const end = lastObserved(log);
  const open = log.sequences.filter(({ marks }) => marks.length > 0 && !closing.includes(marks[marks.length - 1]));
  if (open.length === 0) return true;
  const silences = Float64Array.from(open, ({ times }) => end - times[times.length - 1]).sort();
  return quantileOfSorted(silences, 0.5) <= quantileOfSorted(sortedGaps(log.sequences), USUAL_GAPS);
}

/** Whether the data say how long each sequence was watched. A window that always stops at the last event does not. */
export function hasTrueWindows({ sequences }: EventLog): boolean {
  return sequences.some(({ times, window }) => (window?.end ?? -Infinity) > (times.at(-1) ?? Infinity));
}
