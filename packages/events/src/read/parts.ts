import { countBefore, joinEvents } from "../columns";
import { PART_NAMES, type Partition, type PartName, partNamed, partPrefix } from "../event-data";
import type { EventLog } from "../event-log";
import { commonFrame } from "../prepare/common-frame";
import { wordsOf } from "../table/column-names";
import { sortNames } from "./names";

/** The part that a file's path gives it, as "dev.csv", "data_val.pkl" and "train/2023.csv" do. */
export function partOfFile(path: string): PartName | undefined {
  const folders = path.split("/");
  const words = wordsOf(folders.pop() ?? "");
  return [...folders.map((folder) => folder.replace(/\.zip$/i, "")), ...words].map(partNamed).findLast(Boolean);
}

/** The parts as one log. Where they are one stream cut by time, `starts` holds the time at which each begins. */
export interface JoinedParts {
  log: EventLog;
  starts?: Partial<Record<PartName, number>>;
}

export function joinParts(parts: { part: PartName; name: string; log: EventLog }[]): JoinedParts {
  const logs = commonFrame(parts, sortNames);
  const streams = logs
    .map(({ sequences }) => (sequences.length === 1 ? sequences[0] : undefined))
    .filter((stream) => stream !== undefined);
  const followsOn = streams.every(
    ({ times }, index) => index === 0 || times[0] >= (streams[index - 1].times.at(-1) ?? Number.NaN),
  );
  if (
    logs.length > 1 &&
    streams.length === logs.length &&
    followsOn &&
    streams.every(({ id }) => id === streams[0].id)
  ) {
    const starts = Object.fromEntries(parts.map(({ part }, index) => [part, streams[index].times[0]]));
    return { log: { ...logs[0], sequences: [joinEvents(streams)] }, starts };
  }
  const sequences = logs.flatMap((log, index) => {
    const prefix = partPrefix(parts[index].part);
    return log.sequences.map((sequence) =>
      sequence.id.startsWith(prefix) ? sequence : { ...sequence, id: prefix + sequence.id },
    );
  });
  return { log: { ...logs[0], sequences } };
}

/**
 * The split of a log, with its sequences put in the order of the parts: by the parts' `starts`, or else by the ids'
 * prefixes, which lets a folder that was converted to one file keep its split.
 */
export function findPartition({ log, starts }: JoinedParts): { log: EventLog; partition?: Partition } {
  const present = PART_NAMES.filter((part) => starts?.[part] !== undefined);
  if (starts && log.sequences.length === 1) {
    const [{ times }] = log.sequences;
    const partition: Partition = { by: "time", train: 0, validation: 0, test: 0 };
    const firsts = [...present.map((part) => countBefore(times, starts[part] ?? 0)), times.length];
    for (const [index, part] of present.entries()) partition[part] = firsts[index + 1] - firsts[index];
    return { log, partition };
  }
  const partOf = ({ id, times, window }: EventLog["sequences"][number]): PartName | undefined =>
    starts
      ? (present.findLast((part) => (starts[part] ?? 0) <= (window?.end ?? times[times.length - 1])) ?? present[0])
      : PART_NAMES.find((part) => id.startsWith(partPrefix(part)));
  if (!log.sequences.every(partOf)) return { log };
  const groups = PART_NAMES.map((part) => log.sequences.filter((sequence) => partOf(sequence) === part));
  const [train, validation, test] = groups.map(({ length }) => length);
  return { log: { ...log, sequences: groups.flat() }, partition: { by: "sequence", train, validation, test } };
}
