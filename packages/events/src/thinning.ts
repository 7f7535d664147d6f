import type { EventSequence } from "./event-log";

export interface SampledEvent {
  sequence: string;
  time: number;
  mark: number;
  x?: number;
  y?: number;
  magnitude?: number;
}

/** A sequence's events [from, to). */
export interface Stretch {
  sequence: EventSequence;
  from: number;
  to: number;
}

interface Place {
  sequence: EventSequence;
  index: number;
}

/** The share of a sample that may go to the largest events, and again to those of rare marks. */
const NOTABLE_SHARE = 0.05;

/**
 * At most `size` events, in time order. Most are evenly spaced. Since that alone would lose a main shock or a mark's
 * only event, a few places go to the largest magnitudes and the rarest marks.
 */
export function thin(stretches: Stretch[], markCounts: number[], size: number): SampledEvent[] {
  const events = markCounts.reduce((sum, count) => sum + count, 0);
  const room = events > size ? Math.floor(NOTABLE_SHARE * size) : 0;
  const notable = room > 0 ? [...largest(stretches, room), ...rarest(stretches, markCounts, room)] : [];
  const chosen = new Map<EventSequence, Set<number>>();
  for (const { sequence, index } of [...evenly(stretches, Math.max(1, events / (size - notable.length))), ...notable]) {
    chosen.set(sequence, (chosen.get(sequence) ?? new Set<number>()).add(index));
  }
  const known = (value: number | undefined): number | undefined => (Number.isNaN(value) ? undefined : value);
  const sample = [...chosen].flatMap(([{ id, times, marks, positions = [], magnitudes }, indices]) =>
    Array.from(indices, (index) => {
      const [x, y] = positions.map((axis) => known(axis[index]));
      return { sequence: id, time: times[index], mark: marks[index], x, y, magnitude: known(magnitudes?.[index]) };
    }),
  );
  return sample.sort((left, right) => left.time - right.time);
}

function evenly(stretches: Stretch[], stride: number): Place[] {
  const picks: Place[] = [];
  let passed = 0;
  for (const { sequence, from, to } of stretches) {
    const next = (): number => from + Math.floor(picks.length * stride + 1e-6) - passed;
    while (next() < to) picks.push({ sequence, index: next() });
    passed += to - from;
  }
  return picks;
}

function largest(stretches: Stretch[], count: number): Place[] {
  let leaders: (Place & { magnitude: number })[] = [];
  let bar = Number.NEGATIVE_INFINITY;
  const best = (): typeof leaders => leaders.sort((left, right) => right.magnitude - left.magnitude).slice(0, count);
  for (const { sequence, from, to } of stretches) {
    const { magnitudes } = sequence;
    for (let index = from; magnitudes && index < to; index++) {
      if (magnitudes[index] > bar && leaders.push({ sequence, index, magnitude: magnitudes[index] }) > 2 * count) {
        leaders = best();
        bar = leaders[count - 1].magnitude;
      }
    }
  }
  return best();
}

/** Every event of as many of the rarest marks as fit in `count`. */
function rarest(stretches: Stretch[], markCounts: number[], count: number): Place[] {
  const isRare = markCounts.map(() => false);
  let left = count;
  for (const [mark, events] of [...markCounts.entries()].sort((a, b) => a[1] - b[1])) {
    left -= events;
    isRare[mark] = left >= 0;
  }
  const picks: Place[] = [];
  for (const { sequence, from, to } of stretches) {
    for (let index = from; index < to; index++) if (isRare[sequence.marks[index]]) picks.push({ sequence, index });
  }
  return picks;
}
