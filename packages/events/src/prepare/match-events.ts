import { haveSameAttributes } from "../attributes";
import { countBefore } from "../columns";
import type { EventSequence } from "../event-log";

/** An event, by its sequence and its index there. */
export interface EventAt {
  sequence: EventSequence;
  index: number;
}

/** What each incoming event is to the known ones. Those in none of these lists were there already. */
export interface Matches {
  /** By incoming sequence, ascending: the indices of the events that are new. */
  added: Map<EventSequence, number[]>;
  /** Incoming events whose id is known with other values, and the known events that they replace. */
  revisions: { incoming: EventAt; replaced: EventAt[] }[];
  /** Known events with no id that an incoming event with one is the same as. */
  named: (EventAt & { id: string })[];
  /** Incoming ids that were known, with the same values or not. */
  knownIds: number;
}

/**
 * Matches events by their ids, and those without one by their values, unless `allNew` says that values prove nothing.
 * Of several incoming events with one id the last counts. Both sides must have the same marks, places and clock.
 */
export function matchEvents(known: EventSequence[], incoming: EventSequence[], allNew: boolean): Matches {
  const knownById = new Map(known.map((sequence) => [sequence.id, sequence]));
  const lastOfId = new Map(incoming.map((sequence) => [sequence, lastIndexOfIds(sequence)]));
  const holders = findHolders(known, knownById, lastOfId);
  const matches: Matches = { added: new Map(), revisions: [], named: [], knownIds: 0 };
  const claimed = new Map<EventSequence, Set<number>>();
  for (const [sequence, held] of holders) {
    for (const [index, replaced] of held) {
      const event = { sequence, index };
      matches.knownIds++;
      for (const holder of replaced) entryOf(claimed, holder.sequence, () => new Set()).add(holder.index);
      if (!replaced.some((holder) => isSameEvent(holder, event))) matches.revisions.push({ incoming: event, replaced });
    }
  }
  for (const sequence of incoming) {
    const last = lastOfId.get(sequence);
    const held = holders.get(sequence);
    const open: number[] = [];
    for (let index = 0; index < sequence.times.length; index++) {
      const id = sequence.ids?.[index];
      if (!id || (last?.get(id) === index && !held?.has(index))) open.push(index);
    }
    const old = allNew ? undefined : knownById.get(sequence.id);
    matches.added.set(sequence, old ? unmatchedByValues(old, claimed.get(old), sequence, open, matches) : open);
  }
  return matches;
}

/** By incoming sequence and index, the known events with the same id. */
type Holders = Map<EventSequence, Map<number, EventAt[]>>;

/**
 * An id is looked for in the event's own sequence, and then in the others, since a revision may move an event. Where
 * sequences share ids, as when each numbers its own events, only the first holds.
 */
function findHolders(
  known: EventSequence[],
  knownById: Map<string, EventSequence>,
  lastOfId: Map<EventSequence, Map<string, number>>,
): Holders {
  const holders: Holders = new Map();
  const hold = ({ sequence, index }: EventAt, holder: EventAt): void => {
    const held = entryOf(holders, sequence, () => new Map<number, EventAt[]>());
    entryOf(held, index, () => []).push(holder);
  };
  const strangers = new Map<string, EventAt>();
  for (const [sequence, last] of lastOfId) {
    const old = knownById.get(sequence.id);
    if (old && last.size > 0) findIds(old, last, (index, holder) => hold({ sequence, index }, holder));
    if (known.length === 1 && old) continue;
    for (const [id, index] of last) if (!holders.get(sequence)?.has(index)) strangers.set(id, { sequence, index });
  }
  const moves: [EventAt, EventAt][] = [];
  if (strangers.size > 0) for (const old of known) findIds(old, strangers, (...move) => moves.push(move));
  if (moves.length > 0 && !shareIds(known) && !shareIds([...lastOfId.keys()])) for (const move of moves) hold(...move);
  return holders;
}

function findIds<Value>(
  sequence: EventSequence,
  wanted: Map<string, Value>,
  found: (value: Value, holder: EventAt) => void,
): void {
  const { ids = [] } = sequence;
  for (let index = 0; index < ids.length; index++) {
    const value = wanted.get(ids[index]);
    if (value !== undefined) found(value, { sequence, index });
  }
}

function lastIndexOfIds({ ids = [] }: EventSequence): Map<string, number> {
  const last = new Map<string, number>();
  for (let index = 0; index < ids.length; index++) if (ids[index] !== "") last.set(ids[index], index);
  return last;
}

function shareIds(sequences: EventSequence[]): boolean {
  const owners = new Map<string, EventSequence>();
  return sequences.some((sequence) =>
    sequence.ids?.some((id) => id !== "" && entryOf(owners, id, () => sequence) !== sequence),
  );
}

/** Those of the `open` incoming events that no known one cancels. A known event cancels at most one. */
function unmatchedByValues(
  known: EventSequence,
  claimed: Set<number> | undefined,
  incoming: EventSequence,
  open: number[],
  { named }: Matches,
): number[] {
  // The known events at one time, by their values. Those with an id are kept apart: no other id can stand for them.
  const tied = new Map<string, { withId: number[]; withoutId: number[] }>();
  let time = Number.NaN;
  return open.filter((index) => {
    if (incoming.times[index] !== time) {
      time = incoming.times[index];
      if (tied.size > 0) tied.clear();
      for (let at = countBefore(known.times, time, true) - 1; known.times[at] === time; at--) {
        if (claimed?.has(at)) continue;
        const copies = entryOf(tied, valuesOf({ sequence: known, index: at }), () => ({ withId: [], withoutId: [] }));
        (known.ids?.[at] ? copies.withId : copies.withoutId).push(at);
      }
    }
    const copies = tied.size > 0 ? tied.get(valuesOf({ sequence: incoming, index })) : undefined;
    const id = incoming.ids?.[index];
    const copy = (id ? undefined : copies?.withId.pop()) ?? copies?.withoutId.pop();
    if (id && copy !== undefined) named.push({ sequence: known, index: copy, id });
    return copy === undefined;
  });
}

function isSameEvent(left: EventAt, right: EventAt): boolean {
  return (
    left.sequence.id === right.sequence.id &&
    left.sequence.times[left.index] === right.sequence.times[right.index] &&
    valuesOf(left) === valuesOf(right) &&
    haveSameAttributes(left.sequence, left.index, right.sequence, right.index)
  );
}

function valuesOf({ sequence: { marks, positions = [], magnitudes }, index }: EventAt): string {
  return [marks[index], magnitudes?.[index], ...positions.map((axis) => axis[index])].join();
}

/** The value under a key, which `create` makes if there is none. */
export function entryOf<Key, Value>(map: Map<Key, Value>, key: Key, create: () => NoInfer<Value>): Value {
  const found = map.get(key);
  if (found !== undefined) return found;
  const value = create();
  map.set(key, value);
  return value;
}
