import type { EventSequence } from "@aftershock/events";

/** When a sequence's process starts from an empty history. */
export function originOf({ times, window }: EventSequence): number {
  return times.length > 0 ? Math.min(times[0], window?.start ?? times[0]) : (window?.start ?? 0);
}

/** When a sequence's observation ends: at its window's end, or its last event. */
export function endOf({ times, window }: EventSequence): number {
  return Math.max(window?.end ?? Number.NEGATIVE_INFINITY, times.at(-1) ?? window?.start ?? 0);
}

/** A case begins with its first event, whenever its window opened. A later part of a case keeps its own start. */
export function withoutOpening(sequence: EventSequence): EventSequence {
  const { times, window, history } = sequence;
  if (window?.start === undefined || times.length === 0 || history) return sequence;
  return { ...sequence, window: { end: window.end } };
}
