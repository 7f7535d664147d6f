// A pack replaces the chunks of many small appends with one. It records which version wrote each event, so every one of
// those versions can still be read from it.

import { isDeepStrictEqual } from "node:util";
import { filterEvents, joinEvents } from "@aftershock/events";
import type { DatasetVersion } from "../generated/client";
import { decodeChunk, encodeChunk } from "./chunks";
import { joinLabels, type Piece } from "./pieces";

export const PACK_VERSIONS = 250;
/** Chunks that are larger than this together load quickly enough as they are. */
const MOST_PACK_BYTES = 2 ** 22;

/** For each piece: the version that began it, and by how many versions each of its events came later. */
export type Origins = { since: number; later: number[] }[];

export type Query = <Row>(text: string, values: unknown[]) => Promise<Row[]>;

export function endsPack({ streak }: DatasetVersion): boolean {
  return streak > 0 && streak % PACK_VERSIONS === 0;
}

/** Packs the chunks of the small appends that end with this one. Call it in a transaction that has locked the dataset. */
export async function packChunks(query: Query, { datasetId, number }: DatasetVersion): Promise<void> {
  const span = [datasetId, number - PACK_VERSIONS + 1, number];
  const inSpan = `"datasetId" = $1 AND version BETWEEN $2 AND $3`;
  const chunks = await query<{ version: number; bytes: Uint8Array }>(
    `WITH gone AS (
       DELETE FROM "EventChunk" WHERE ${inSpan} AND (
         SELECT max(index) = 0 AND sum(octet_length(bytes)) <= ${MOST_PACK_BYTES} FROM "EventChunk" WHERE ${inSpan}
       ) RETURNING version, bytes
     ) SELECT * FROM gone ORDER BY version`,
    span,
  );
  if (chunks.length === 0) return;
  const { pieces, origins } = pack(chunks.map(({ version, bytes }) => ({ version, pieces: decodeChunk(bytes) })));
  await query(
    `INSERT INTO "EventChunk" ("datasetId", "firstVersion", version, index, bytes, origins)
     VALUES ($1, $2, $3, 0, $4, $5::text::jsonb)`,
    [...span, encodeChunk(pieces), JSON.stringify(origins)],
  );
}

/** Joins each sequence's pieces for as long as they only add events. */
export function pack(written: { version: number; pieces: Piece[] }[]): { pieces: Piece[]; origins: Origins } {
  const runs: { pieces: Piece[]; versions: number[] }[] = [];
  const latest = new Map<string, (typeof runs)[number]>();
  for (const { version, pieces } of written) {
    for (const piece of pieces) {
      let run = latest.get(piece.id);
      if (!run || !continues(run.pieces[0], piece)) {
        run = { pieces: [], versions: [] };
        runs.push(run);
        latest.set(piece.id, run);
      }
      run.pieces.push(piece);
      run.versions.push(version);
    }
  }
  return {
    pieces: runs.map(({ pieces }) => ({ ...pieces[0], ...joinEvents(pieces) })),
    origins: runs.map(({ pieces, versions }) => {
      const [since] = versions;
      const laterOf = (place: number) => new Int32Array(pieces[place].times.length).fill(versions[place] - since);
      return { since, later: [...joinLabels(pieces, laterOf)] };
    }),
  };
}

/** What the versions from `first` to `last` wrote of a pack. */
export function unpack(pieces: Piece[], origins: Origins, first: number, last: number): Piece[] {
  return pieces.flatMap((piece, place) => {
    const { since, later } = origins[place];
    if (since > last) return [];
    const kept = filterEvents(piece, (index) => since + later[index] >= first && since + later[index] <= last);
    if (since >= first) return kept;
    return kept.times.length > 0 ? { ...kept, clears: undefined } : [];
  });
}

function continues(first: Piece, next: Piece): boolean {
  return (
    !next.clears &&
    first.history === next.history &&
    Boolean(first.ids) === Boolean(next.ids) &&
    isDeepStrictEqual(first.window, next.window)
  );
}
