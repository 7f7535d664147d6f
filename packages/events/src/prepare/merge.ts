import { counted, InputError } from "@aftershock/base";
import { countBefore, joinEvents, pickEvents } from "../columns";
import { type EventLog, type EventSequence, type Space, UNMARKED } from "../event-log";
import { LIMITS } from "../limits";
import { joinSpans } from "../shape/unobserved";
import { withCalendarOf } from "../time/clock";
import { convertClock, indicesIn, renumber } from "./align";

export interface MergedEvents {
  /** Everything: the marks, places and sequences that were there keep their indices, and new ones follow them. */
  log: EventLog;
  /** Only the events that were not there, in the indices of `log`. */
  added: EventLog;
  /** Incoming events that were there already. */
  skipped: number;
}

/**
 * Adds the events of `incoming` that `existing` lacks. Events are the same if their sequence, time, mark, position and
 * magnitude are. Each one that is there cancels just one incoming copy, so true ties are kept: if there were two and
 * three come, one is added.
 */
export function mergeEvents(existing: EventLog, incoming: EventLog): MergedEvents {
  const [old, fresh] = commonFrame([
    { name: "the dataset", log: existing },
    { name: "the new file", log: incoming },
  ]);
  const sequences = new Map(old.sequences.map((sequence) => [sequence.id, sequence]));
  const added: EventSequence[] = [];
  let skipped = 0;
  for (const sequence of fresh.sequences) {
    const known = sequences.get(sequence.id);
    const news = known ? pickEvents(sequence, newEvents(known, sequence)) : sequence;
    skipped += sequence.times.length - news.times.length;
    if (!known || news.times.length > 0) added.push(news);
    sequences.set(sequence.id, known ? extend(known, news, sequence) : sequence);
  }
  return { log: { ...old, sequences: [...sequences.values()] }, added: { ...old, sequences: added }, skipped };
}

/**
 * The logs with the same marks, places and unit of time: those of the first, followed by whatever the others add.
 * They also share the first zone and holidays that any has, and all unobserved spans.
 * Where they add some, `reorder` may put the names in another order.
 */
export function commonFrame(
  logs: { name: string; log: EventLog }[],
  reorder = (names: string[]): string[] => names,
): EventLog[] {
  const [first] = logs;
  for (const { name, log } of logs) {
    const own = traitsOf(log);
    const wanted = traitsOf(first.log);
    const clash = own.findIndex((trait, index) => trait !== wanted[index]);
    if (clash >= 0) {
      throw new InputError(
        `The files do not match: ${name} has ${own[clash]}, but ${first.name} has ${wanted[clash]}. Read them with the same columns.`,
      );
    }
  }
  const union = (lists: string[][], limit: number, noun: string): string[] => {
    const names = [...new Set(lists.flat())];
    if (names.length > Math.max(limit, ...lists.map(({ length }) => length))) {
      throw new InputError(`Together the files have more than ${counted(limit, noun)}, which is the limit.`);
    }
    return names.length > lists[0].length ? reorder(names) : names;
  };
  const marks = union(
    logs.map(({ log }) => log.marks),
    LIMITS.marks,
    "mark",
  );
  const places = union(
    logs.map(({ log }) => placesOf(log.space)),
    LIMITS.places,
    "place",
  );
  const space = first.log.space?.kind === "places" ? { ...first.log.space, places } : first.log.space;
  const clock = logs.reduce((shared, { log }) => withCalendarOf(shared, log.clock), first.log.clock);
  const converted = logs.map(({ log }) => convertClock(log, clock));
  const unobserved = joinSpans(converted.flatMap((log) => log.unobserved ?? []));
  return converted.map((log) => {
    const markTable = indicesIn(marks, log.marks);
    const placeTable = indicesIn(places, placesOf(log.space));
    const isSame = [markTable, placeTable].every((table) => table.every((to, from) => to === from));
    const { sequences } = log;
    const renumbered = isSame
      ? sequences
      : sequences.map((sequence) => renumber(sequence, markTable, places.length > 0 ? placeTable : undefined));
    return {
      sequences: renumbered,
      marks,
      clock,
      ...(space && { space }),
      ...(unobserved.length > 0 && { unobserved }),
    };
  });
}

function placesOf(space: Space | undefined): string[] {
  return space?.kind === "places" ? space.places : [];
}

/** What must agree between logs that are joined, in words. */
function traitsOf({ clock, marks, space, sequences }: EventLog): string[] {
  return [
    clock.kind === "date" ? "dates" : "plain numbers for times",
    marks.length === 1 && marks[0] === UNMARKED ? "no marks" : "marks",
    space?.kind === "places"
      ? "named places"
      : space
        ? `positions with ${counted(space.dimensions, "coordinate")}`
        : "no positions",
    sequences.some((sequence) => sequence.magnitudes) ? "magnitudes" : "no magnitudes",
  ];
}

/** The indices of the incoming events that are not among the known ones. */
function newEvents(known: EventSequence, incoming: EventSequence): number[] {
  const keyOf = ({ marks, positions = [], magnitudes }: EventSequence, index: number): string =>
    [marks[index], magnitudes?.[index], ...positions.map((axis) => axis[index])].join();
  const indices: number[] = [];
  const copies = new Map<string, number>();
  let at = countBefore(known.times, incoming.times[0]);
  for (const [index, time] of incoming.times.entries()) {
    if (time !== incoming.times[index - 1] && copies.size > 0) copies.clear();
    for (; at < known.times.length && known.times[at] <= time; at++) {
      if (known.times[at] < time) continue;
      const key = keyOf(known, at);
      copies.set(key, (copies.get(key) ?? 0) + 1);
    }
    const key = copies.size > 0 ? keyOf(incoming, index) : "";
    const left = copies.get(key) ?? 0;
    if (left > 0) copies.set(key, left - 1);
    else indices.push(index);
  }
  return indices;
}

/** An end of the window stays known only if no event lies beyond it. */
function extend(known: EventSequence, news: EventSequence, { window: incoming }: EventSequence): EventSequence {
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
