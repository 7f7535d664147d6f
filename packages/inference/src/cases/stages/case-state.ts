import type { EventSequence } from "@aftershock/events";

/** What is known of a case just after one of its events, by `FEATURE`. */
export type CaseState = Float64Array;

/** `kind` and `earlierKind` are categories. Before a second event, `earlierKind` and `gap` are −1. */
export const FEATURE = { kind: 0, earlierKind: 1, events: 2, gap: 3, age: 4, time: 5, mark: 6 } as const;
export const STATE_SIZE = 7;

export function isCategory(feature: number): boolean {
  return feature <= FEATURE.earlierKind;
}

/** The state after the first `seen` events of a sequence. With none, it is that of a case about to begin. */
export function stateAfter({ times, marks, window }: EventSequence, seen: number, kinds: number[]): CaseState {
  if (seen === 0) return Float64Array.of(-1, -1, 0, -1, 0, window?.start ?? 0, -1);
  const time = times[seen - 1];
  const mark = marks[seen - 1];
  const earlierKind = seen > 1 ? kinds[marks[seen - 2]] : -1;
  const gap = seen > 1 ? time - times[seen - 2] : -1;
  return Float64Array.of(kinds[mark], earlierKind, seen, gap, time - times[0], time, mark);
}

/** Moves a state on by one event, in place. */
export function advanceState(state: CaseState, wait: number, mark: number, kinds: number[]): void {
  const hasBegun = state[FEATURE.events] > 0;
  state[FEATURE.earlierKind] = state[FEATURE.kind];
  state[FEATURE.kind] = kinds[mark];
  state[FEATURE.mark] = mark;
  state[FEATURE.events]++;
  state[FEATURE.gap] = hasBegun ? wait : -1;
  state[FEATURE.age] += hasBegun ? wait : 0;
  state[FEATURE.time] += wait;
}
