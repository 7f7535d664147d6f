import {
  countBefore,
  type DataSplits,
  type EventLog,
  type EventSequence,
  partsOf,
  renameMarks,
  splitData,
} from "@aftershock/events";
import { loadDataset } from "../datasets/load-dataset";
import type { Prisma } from "../generated/client";
import type { Store } from "../store";

/** A split that tests on events which a model of an earlier version has never seen. */
export type Holdout = {
  sinceVersionId: string;
  /** The share of the new events, latest first, that make the test part. */
  share: number;
  /** For a model that does not know some marks: the one that their events are given instead. */
  standIn?: { mark: string; unknown: string[] };
};

/** Of the new events before the test part, the share that is used for early stopping, taken from the end. */
const VALIDATION_SHARE = 0.25;
const FEWEST_TO_SPLIT_WHOLE = 5;

/** A dataset version in the parts that a run trains, chooses and is scored on. */
export async function loadWorkData(
  store: Store,
  work: { datasetVersionId: string; holdout: Prisma.JsonValue; split: string | null },
): Promise<DataSplits> {
  const data = await loadDataset(store, work.datasetVersionId);
  if (work.holdout === null) return splitData(data, work.split ?? undefined);
  const { sinceVersionId, share, standIn } = work.holdout as Holdout;
  const log = standIn
    ? renameMarks(data.log, (mark) => (standIn.unknown.includes(mark) ? standIn.mark : mark))
    : data.log;
  return splitNewEvents(log, (await loadDataset(store, sinceVersionId)).log, share);
}

/** The same, for work that was given a split or a holdout. Other work has none of its own. */
export async function loadOwnSplits(
  store: Store,
  work: Parameters<typeof loadWorkData>[1],
): Promise<DataSplits | undefined> {
  return work.split === null && work.holdout === null ? undefined : loadWorkData(store, work);
}

/** Counts the events that are later than the last event of the same sequence in `earlier`. */
export function countNewEvents(log: EventLog, earlier: EventLog): number {
  const firstNew = firstNewEvents(log, earlier);
  return log.sequences.reduce((sum, { times }, index) => sum + times.length - firstNew[index], 0);
}

/** Splits the new events in time order into training, validation and test. All old events are for training. */
export function splitNewEvents(log: EventLog, earlier: EventLog, share: number): DataSplits {
  const firstNew = firstNewEvents(log, earlier);
  const grown = log.sequences.flatMap(({ times }, index) => (firstNew[index] < times.length ? index : []));
  // Where each new sequence has its own clock, as trials do, the most recent are the last in the file.
  const byOrder =
    log.clock.kind === "number" && grown.length >= FEWEST_TO_SPLIT_WHOLE && grown.every((at) => firstNew[at] === 0);
  const recency = log.sequences.map(({ times }, index) =>
    byOrder ? new Float64Array(times.length - firstNew[index]).fill(index) : times.subarray(firstNew[index]),
  );
  const ranked = Float64Array.from(recency.flatMap((values) => Array.from(values))).sort();
  const thresholds = [(1 - share) * (1 - VALIDATION_SHARE), 1 - share].map(
    (at) => ranked[Math.floor(at * ranked.length)],
  );

  const parts: Record<keyof DataSplits, EventSequence[]> = { train: [], validation: [], test: [] };
  log.sequences.forEach((sequence, index) => {
    const [train, seen] = thresholds.map((threshold) => firstNew[index] + countBefore(recency[index], threshold));
    const cut = { by: "time", train, validation: seen - train, test: sequence.times.length - seen } as const;
    for (const [name, part] of Object.entries(partsOf({ ...log, sequences: [sequence] }, cut))) {
      parts[name as keyof DataSplits].push(...part.sequences);
    }
  });
  const logOf = (sequences: EventSequence[]): EventLog | undefined =>
    sequences.length > 0 ? { ...log, sequences } : undefined;
  return { train: { ...log, sequences: parts.train }, validation: logOf(parts.validation), test: logOf(parts.test) };
}

function firstNewEvents(log: EventLog, earlier: EventLog): number[] {
  const lastSeen = new Map(earlier.sequences.map(({ id, times }) => [id, times.at(-1)]));
  return log.sequences.map(({ id, times }) => countBefore(times, lastSeen.get(id) ?? -Infinity, true));
}
