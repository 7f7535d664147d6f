import { counted, listNames } from "@aftershock/base";
import { pickEvents } from "../columns";
import { timeRange } from "../describe";
import { countEvents, type EventLog, type EventSequence, UNMARKED } from "../event-log";
import { convertClock, OTHER_MARK } from "../prepare/align";
import { entryOf } from "../prepare/match-events";
import { type MergedEvents, type MergeOptions, mergeEvents } from "../prepare/merge";
import type { ChangedEvents, GrowingData } from "./dataset";
import { checkDistance } from "./distance";
import { renameMarks } from "./read-appended";
import { calendarOf } from "./set-calendar";
import { streamsOf, windowsOf } from "./streams";

export interface AppendOptions extends MergeOptions {
  /** Accept events that lie far outside the data, which are otherwise refused. */
  allowDistant?: boolean;
  /** Whether the user vouches for the ids. Those found by a column's name are given up if they seem to number rows. */
  idsAreGiven?: boolean;
}

/**
 * Merges events into a dataset, folding rare marks and cutting windows as its first file's were. If nothing changes,
 * `log` is the dataset's own. Throws `DistantEvents` for times far outside the data.
 */
export function appendEvents(
  dataset: GrowingData,
  events: EventLog,
  { allNew, allowDistant = false, idsAreGiven = dataset.options?.eventId !== undefined }: AppendOptions = {},
): ChangedEvents {
  const streams = streamsOf(dataset);
  const incoming = inOwnTerms(events, dataset);
  const warnings: string[] = [];
  let merged = mergeEvents(streams, incoming, { allNew });
  const doubt = idsAreGiven ? undefined : doubtOfIds(streams, incoming, merged);
  if (doubt) {
    warnings.push(`${doubt}, so they were not taken as ids of events. If they are, name their column with --event-id.`);
    merged = mergeEvents(streams, withoutIds(incoming), { allNew });
  }
  const { skipped, revisions, named } = merged;
  const added = countEvents(merged.added);
  const revised = revisions.length;
  const removed = countEvents(streams) + added - countEvents(merged.log);
  const unobserved = countEvents(incoming) - added - revised - skipped;
  if (unobserved > 0) warnings.push(`Left out ${counted(unobserved, "event")} in the dataset's unobserved spans.`);
  const isObservedLonger = merged.log.sequences.some(
    ({ id, window }, index) =>
      id === streams.sequences[index]?.id && (window?.end ?? -Infinity) > observedUntil(streams.sequences[index]),
  );
  const isChanged =
    isObservedLonger ||
    added + revised + removed > 0 ||
    (idsAreGiven && named > 0) ||
    calendarOf(merged.log) !== calendarOf(streams);
  if (!isChanged) return { log: dataset.log, added, skipped, revised, removed, warnings };

  const times = new Float64Array(added + revised);
  times.set(revisions.map(({ to }) => to));
  let filled = revised;
  for (const sequence of merged.added.sequences) {
    times.set(sequence.times, filled);
    filled += sequence.times.length;
  }
  const newMarks = merged.log.marks.slice(streams.marks.length);
  if (newMarks.length > 0)
    warnings.push(
      `The dataset had no mark ${listNames(newMarks, 5)} before. Models that were fitted to it do not know ${newMarks.length > 1 ? "them" : "it"}.`,
    );
  const known = { ...streams, unobserved: merged.log.unobserved, extent: dataset.extent };
  warnings.push(...checkDistance(known, times, allowDistant));
  return { log: windowsOf(merged.log, dataset), added, skipped, revised, removed, warnings };
}

function observedUntil({ window, times }: EventSequence): number {
  return window?.end ?? times.at(-1) ?? -Infinity;
}

/** Leaves one event for each id, the last, as appending them one by one would. */
export function withoutRepeatedIds(log: EventLog): { log: EventLog; dropped: number } {
  const empty = log.sequences.map((sequence) => ({ ...sequence, ...pickEvents(sequence, []) }));
  const { log: settled, skipped } = mergeEvents({ ...log, sequences: empty }, log);
  return { log: skipped > 0 ? settled : log, dropped: skipped };
}

/** Whether some id stands for events at different times. */
export function repeatsIds({ sequences }: EventLog): boolean {
  const timeOf = new Map<string, number>();
  return sequences.some(({ ids, times }) =>
    ids?.some((id, index) => id !== "" && entryOf(timeOf, id, () => times[index]) !== times[index]),
  );
}

export function withoutIds(log: EventLog): EventLog {
  return { ...log, sequences: log.sequences.map(({ ids: _, ...sequence }) => sequence) };
}

/** The zone that a file is read in does not become the dataset's, and which marks are rare was settled by the first. */
function inOwnTerms(events: EventLog, { log, options }: GrowingData): EventLog {
  const converted = convertClock(events, log.clock);
  const { clock } = converted;
  const incoming = clock.kind === "date" ? { ...converted, clock: { ...clock, zone: undefined } } : converted;
  const foldsMarks = (options?.minMarkCount ?? options?.maxMarks) !== undefined && log.marks.includes(OTHER_MARK);
  if (!foldsMarks || incoming.marks.join() === UNMARKED) return incoming;
  const known = new Set(log.marks);
  return renameMarks(incoming, (mark) => (known.has(mark) ? mark : OTHER_MARK));
}

/** A column named "id" may number the rows of each file anew. Taken as ids, those would replace unrelated events. */
function doubtOfIds(known: EventLog, incoming: EventLog, merged: Required<MergedEvents>): string | undefined {
  if (repeatsIds(incoming)) return "The file gives one id to events at different times";
  const moved = merged.revisions.filter(({ from, to }) => from !== to);
  if (2 * moved.length <= merged.knownIds) return undefined;
  const { start = 0, end = 0 } = timeRange(known) ?? {};
  const leaps = moved.filter(({ from, to }) => (to > end && from < end) || (to < start && from > start)).length;
  const ids = incoming.sequences.flatMap((sequence) => sequence.ids ?? []);
  const countsFromOne = (ids.includes("0") || ids.includes("1")) && ids.every((id) => /^\d*$/.test(id));
  const isRenumbered = countsFromOne ? leaps > 0 || moved.length > 2 : leaps > 2 && 2 * leaps > moved.length;
  return isRenumbered ? "Most of the file's known ids come with other times, as the numbers of rows would" : undefined;
}
