import { isDeepStrictEqual } from "node:util";
import type { EventData, EventLog, EventSequence } from "@aftershock/events";
import type { DatasetVersion } from "../generated/client";
import type { Store } from "../store";
import { loadCovariateTable } from "./covariate-tables";
import { joinPieces, type Piece } from "./pieces";
import { readPieces } from "./read-pieces";
import { summaryOf } from "./version-summary";

/** The versions whose chunks make up one, as ascending ranges with both ends included. */
export type ChunkRanges = [first: number, last: number][];

/** A version's events with what they were made of, so that a later version can be loaded on top of them. */
export interface LoadedVersion {
  datasetId: string;
  ranges: ChunkRanges;
  data: EventData;
}

export function chunkRangesOf({ chunkRanges, number }: DatasetVersion): ChunkRanges {
  return (chunkRanges as ChunkRanges | null) ?? [[1, number]];
}

/** A version's events. With `partition`, they came already split. */
export async function loadDataset(store: Store, versionId: string): Promise<EventData> {
  return (await loadVersionAfter(store, versionId, [])).data;
}

/** Reads only the chunks that follow those of the nearest ancestor among the versions `atHand`. */
export async function loadVersionAfter(
  store: Store,
  versionId: string,
  atHand: LoadedVersion[],
): Promise<LoadedVersion> {
  const version = await store.db.datasetVersion.findUniqueOrThrow({ where: { id: versionId } });
  const { datasetId } = version;
  const ranges = chunkRangesOf(version);
  const endOf = (loaded: LoadedVersion | undefined): number => loaded?.ranges.at(-1)?.[1] ?? 0;
  const upTo = (end: number): ChunkRanges =>
    ranges.filter(([first]) => first <= end).map(([first, last]) => [first, Math.min(last, end)]);
  const [ancestor] = atHand
    .filter((loaded) => loaded.datasetId === datasetId && isDeepStrictEqual(loaded.ranges, upTo(endOf(loaded))))
    .sort((left, right) => endOf(right) - endOf(left));
  const pieces: Piece[][] = [ancestor?.data.log.sequences ?? []];
  for (const [first, last] of ranges) {
    if (last <= endOf(ancestor)) continue;
    pieces.push(await readPieces(store.pool, datasetId, Math.max(first, endOf(ancestor) + 1), last));
  }
  const { partition, covariateTableId } = summaryOf(version);
  const log = logOf(version, joinPieces(pieces.flat()));
  if (covariateTableId) {
    const held = ancestor?.data.log.covariates;
    log.covariates =
      held?.id === covariateTableId ? held : await loadCovariateTable(store.db, covariateTableId, log.clock);
  }
  return { datasetId, ranges, data: { log, ...(partition && { partition }) } };
}

/**
 * A dataset's newest version, and the events that it has gained since the version with this number, at the cost of
 * those alone. `added` is undefined if events have also been revised or removed, or the calendar has changed.
 */
export async function loadEventsSince(
  store: Store,
  datasetId: string,
  number: number,
): Promise<{ version: DatasetVersion; added?: EventLog }> {
  const { db, pool } = store;
  const version = await db.datasetVersion.findFirstOrThrow({ where: { datasetId }, orderBy: { number: "desc" } });
  const [first] = chunkRangesOf(version).at(-1) as ChunkRanges[number];
  const later = { datasetId, number: { gt: number, lte: version.number } };
  if (number < first && number < version.number) return { version };
  if (await db.datasetVersion.findFirst({ where: { ...later, change: { not: "APPENDED" } } })) return { version };
  const pieces = await readPieces(pool, datasetId, number + 1, version.number);
  return pieces.some(({ clears }) => clears) ? { version } : { version, added: logOf(version, joinPieces(pieces)) };
}

/** Sequences with the marks, clock and space of a version. */
export function logOf(version: DatasetVersion, sequences: EventSequence[]): EventLog {
  const { marks, clock, space, unobserved } = summaryOf(version);
  return { sequences, marks, clock, ...(space && { space }), ...(unobserved && { unobserved }) };
}
