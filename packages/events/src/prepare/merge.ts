import { filterEvents, joinEvents, pickEvents } from "../columns";
import { countEvents, type EventLog, type EventSequence } from "../event-log";
import { setUnobserved } from "../shape/unobserved";
import { commonFrame } from "./common-frame";
import { entryOf, type Matches, matchEvents } from "./match-events";

export interface MergedEvents {
  /** Everything: the marks, places and sequences that were there keep their indices, and new ones follow them. */
  log: EventLog;
  /** Only the events that were not there, in the indices of `log`. */
  added: EventLog;
  /** Incoming events that were there already, or that a later one with the same id superseded. */
  skipped: number;
  /** For each incoming event that replaced one with its id, the time that it had and the time that it has now. */
  revisions?: { from: number; to: number }[];
  /** Incoming ids that were known, whether their events were revised or not. */
  knownIds?: number;
  /** Of the skipped events, those whose id went to a known event that had none. */
  named?: number;
}

export interface MergeOptions {
  /** Take events that look like known ones as true ties. A known id is still skipped or revised. */
  allNew?: boolean;
}

/**
 * Adds the events of `incoming` that `existing` lacks. An event whose id is known is skipped, or replaces the known one
 * if their values differ. Other events are the same if their sequence, time, mark, position and magnitude are, and they
 * do not have different ids. Each one that is there cancels just one incoming copy, so true ties are kept: if there
 * were two and three come, one is added. Events in an unobserved span of either log are left out.
 */
export function mergeEvents(
  existing: EventLog,
  incoming: EventLog,
  { allNew = false }: MergeOptions = {},
): Required<MergedEvents> {
  const [whole, arrived] = commonFrame([
    { name: "the dataset", log: existing },
    { name: "the new file", log: incoming },
  ]);
  const old = setUnobserved(whole, incoming.unobserved ? (whole.unobserved ?? []) : []);
  const fresh = setUnobserved(arrived, whole.unobserved ?? []);
  const matches = matchEvents(old.sequences, fresh.sequences, allNew);
  const revising = new Map<EventSequence, number[]>();
  for (const { incoming } of matches.revisions) entryOf(revising, incoming.sequence, () => []).push(incoming.index);

  const sequences = new Map(keptEvents(old.sequences, matches).map((sequence) => [sequence.id, sequence]));
  const added: EventSequence[] = [];
  for (const [sequence, indices] of matches.added) {
    const known = sequences.get(sequence.id);
    const pick = (picked: number[]): EventSequence =>
      picked.length === sequence.times.length ? sequence : { ...sequence, ...pickEvents(sequence, picked) };
    if (!known || indices.length > 0) added.push(pick(indices));
    const entering = pick(indices.concat(revising.get(sequence) ?? []).sort((left, right) => left - right));
    sequences.set(sequence.id, known ? extend(known, entering) : entering);
  }
  // A sequence that its last event has moved out of is gone, unless it was observed for a stated time.
  for (const { sequence } of matches.revisions.flatMap(({ replaced }) => replaced)) {
    const left = sequences.get(sequence.id);
    if (left?.times.length === 0 && !left.window) sequences.delete(sequence.id);
  }
  const revisions = matches.revisions.map(({ incoming, replaced: [first] }) => ({
    from: first.sequence.times[first.index],
    to: incoming.sequence.times[incoming.index],
  }));
  const addedLog = { ...old, sequences: added };
  return {
    log: { ...old, sequences: [...sequences.values()] },
    added: addedLog,
    skipped: countEvents(fresh) - countEvents(addedLog) - revisions.length,
    revisions,
    knownIds: matches.knownIds,
    named: matches.named.length,
  };
}

/** `existing` with no event added or changed, but with the ids that `source` has for those of its events that lack one. */
export function learnIds(existing: EventLog, source: EventLog): EventLog {
  const [old, fresh] = commonFrame([
    { name: "the dataset", log: existing },
    { name: "its file", log: source },
  ]);
  const matches = matchEvents(old.sequences, fresh.sequences, false);
  return { ...existing, sequences: keptEvents(old.sequences, { ...matches, revisions: [] }) };
}

/** The known sequences without the events that were replaced, and with the ids that were learnt. */
function keptEvents(known: EventSequence[], { revisions, named }: Matches): EventSequence[] {
  const learnt = new Map<EventSequence, string[]>();
  for (const { sequence, index, id } of named) {
    const ids = entryOf(learnt, sequence, () => sequence.ids?.slice() ?? new Array(sequence.times.length).fill(""));
    ids[index] = id;
  }
  const replaced = new Map<EventSequence, Set<number>>();
  for (const { sequence, index } of revisions.flatMap((revision) => revision.replaced)) {
    entryOf(replaced, sequence, () => new Set()).add(index);
  }
  return known.map((sequence) => {
    const ids = learnt.get(sequence);
    const gone = replaced.get(sequence);
    const withIds = ids ? { ...sequence, ids } : sequence;
    return gone ? filterEvents(withIds, (index) => !gone.has(index)) : withIds;
  });
}

/** An end of the window stays known only if no event lies beyond it. */
function extend(known: EventSequence, news: EventSequence): EventSequence {
  const incoming = news.window;
  const joined = news.times.length > 0 ? joinEvents([known, news]) : known;
  const { times } = joined;
  const start = Math.min(known.window?.start ?? Number.POSITIVE_INFINITY, incoming?.start ?? Number.POSITIVE_INFINITY);
  const end = Math.max(known.window?.end ?? Number.NEGATIVE_INFINITY, incoming?.end ?? Number.NEGATIVE_INFINITY);
  const window = {
    ...(Number.isFinite(start) && !(times[0] < start) && { start }),
    ...(Number.isFinite(end) && !(times[times.length - 1] > end) && { end }),
  };
  return Object.keys(window).length > 0 ? { ...joined, window } : joined;
}
