import { type Clock, countEvents, type DataSplits, type EventLog, type Space } from "@aftershock/events";
import type { DatasetVersion } from "../generated/client";
import { PARTS, type Part } from "./chunks";

/** What is known of a dataset version without reading its events. Times are numbers on `clock`. */
export type VersionSummary = {
  marks: string[];
  markCounts: number[];
  clock: Clock;
  space?: Space;
  hasMagnitudes: boolean;
  /** The first and last event, or null where there are none. */
  start: number | null;
  end: number | null;
  /** Events at the same time as the one before them in their sequence. */
  ties: number;
  /** Empty unless the data came already split. */
  parts: { name: Part; events: number; sequences: number }[];
};

export function summaryOf(version: Pick<DatasetVersion, "summary">): VersionSummary {
  return version.summary as VersionSummary;
}

export function summarizeVersion(data: DataSplits): VersionSummary {
  const { marks, clock, space, sequences } = wholeLog(data);
  const markCounts = marks.map(() => 0);
  let [start, end, ties] = [Infinity, -Infinity, 0];
  for (const sequence of sequences) {
    for (let index = 0; index < sequence.times.length; index++) {
      markCounts[sequence.marks[index]]++;
      if (index > 0 && sequence.times[index] === sequence.times[index - 1]) ties++;
    }
    start = Math.min(start, sequence.times[0] ?? Infinity);
    end = Math.max(end, sequence.times.at(-1) ?? -Infinity);
  }
  const parts = PARTS.flatMap((name) => {
    const log = data[name];
    return log ? { name, events: countEvents(log), sequences: log.sequences.length } : [];
  });
  return {
    marks,
    markCounts,
    clock,
    space,
    hasMagnitudes: sequences.some((sequence) => sequence.magnitudes),
    ...(start <= end ? { start, end } : { start: null, end: null }),
    ties,
    parts: parts.length > 1 ? parts : [],
  };
}

/** Every part as one log. Where parts use the same sequence id, ids gain their part's name, as in `test/12`. */
export function wholeLog(data: DataSplits): EventLog {
  if (!data.validation && !data.test) return data.train;
  const ids = PARTS.flatMap((part) => data[part]?.sequences.map(({ id }) => id) ?? []);
  const clash = new Set(ids).size < ids.length;
  const sequences = PARTS.flatMap((part) =>
    (data[part]?.sequences ?? []).map((sequence) => (clash ? { ...sequence, id: `${part}/${sequence.id}` } : sequence)),
  );
  return { ...data.train, sequences };
}
