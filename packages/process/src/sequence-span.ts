import type { EventSequence } from "@aftershock/events";

/** When a sequence's process starts from an empty history. */
export function originOf({ times, window }: EventSequence): number {
  return times.length > 0 ? Math.min(times[0], window?.start ?? times[0]) : (window?.start ?? 0);
}

/** When a sequence's observation ends: at its window's end, or its last event. */
export function endOf({ times, window }: EventSequence): number {
  return Math.max(window?.end ?? Number.NEGATIVE_INFINITY, times.at(-1) ?? window?.start ?? 0);
}
