import { isDeepStrictEqual } from "node:util";
import type { EventData } from "@aftershock/events";
import type { DatasetVersion } from "../generated/client";
import type { Store } from "../store";
import { decodeChunk } from "./chunks";
import { joinPieces, type Piece } from "./pieces";
import { summaryOf } from "./version-summary";

/** The versions whose chunks make up one, as ascending ranges with both ends included. */
export type ChunkRanges = [first: number, last: number][];

/** A version's events with what they were made of, so that a later version can be loaded on top of them. */
export interface LoadedVersion {
  datasetId: string;
  ranges: ChunkRanges;
  data: EventData;
}

/** One query brings chunks until they pass this size, or are this many. */
const PAGE = { bytes: 2 ** 24, chunks: 1000 };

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
    for await (const chunk of readChunks(store, datasetId, Math.max(first, endOf(ancestor) + 1), last)) {
      pieces.push(decodeChunk(chunk));
    }
  }
  const { marks, clock, space, unobserved, partition } = summaryOf(version);
  const sequences = joinPieces(pieces.flat());
  const log = { sequences, marks, clock, ...(space && { space }), ...(unobserved && { unobserved }) };
  return { datasetId, ranges, data: { log, ...(partition && { partition }) } };
}

async function* readChunks({ pool }: Store, datasetId: string, first: number, last: number): AsyncGenerator<Buffer> {
  let after = [first, -1];
  for (;;) {
    const { rows } = await pool.query<{ version: number; index: number; bytes: Buffer }>(
      `SELECT version, index, bytes FROM (
         SELECT version, index, bytes, sum(octet_length(bytes)) OVER (ORDER BY version, index) - octet_length(bytes) AS earlier
         FROM "EventChunk" WHERE "datasetId" = $1 AND version <= $2 AND (version, index) > ($3, $4)
         ORDER BY version, index LIMIT ${PAGE.chunks}
       ) page WHERE earlier < ${PAGE.bytes} ORDER BY version, index`,
      [datasetId, last, ...after],
    );
    for (const { bytes } of rows) yield bytes;
    const size = rows.reduce((sum, { bytes }) => sum + bytes.length, 0);
    if (rows.length < PAGE.chunks && size < PAGE.bytes) return;
    after = [rows[rows.length - 1].version, rows[rows.length - 1].index];
  }
}
