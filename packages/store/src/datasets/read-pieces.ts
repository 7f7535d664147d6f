import type pg from "pg";
import { decodeChunk } from "./chunks";
import { type Origins, PACK_VERSIONS, unpack } from "./packs";
import type { Piece } from "./pieces";

/** One query brings chunks until they pass this size, or are this many. */
const PAGE = { bytes: 2 ** 24, chunks: 1000 };

/** A pack lies under the last of its versions, so the one that holds the last version wanted may lie beyond it. */
const PAGE_QUERY = `
  SELECT version, index, bytes, origins FROM (
    SELECT version, index, bytes, origins,
      sum(octet_length(bytes)) OVER (ORDER BY version, index) - octet_length(bytes) AS earlier
    FROM "EventChunk"
    WHERE "datasetId" = $1 AND (version, index) > ($3, $4) AND version < $2 + ${PACK_VERSIONS}
      AND coalesce("firstVersion", version) <= $2
    ORDER BY version, index LIMIT ${PAGE.chunks}
  ) page WHERE earlier < ${PAGE.bytes} ORDER BY version, index`;

type Chunk = { version: number; index: number; bytes: Buffer; origins: Origins | null };

/** What the versions from `first` to `last` wrote, in order. Chunks may be packed between one page and the next. */
export async function readPieces(
  connection: pg.Pool | pg.PoolClient,
  datasetId: string,
  first: number,
  last: number,
): Promise<Piece[]> {
  const pieces: Piece[][] = [];
  let after = [first, -1];
  let unread = first;
  while (first <= last) {
    const { rows } = await connection.query<Chunk>(PAGE_QUERY, [datasetId, last, ...after]);
    for (const { version, index, bytes, origins } of rows) {
      pieces.push(origins ? unpack(decodeChunk(bytes), origins, unread, last) : decodeChunk(bytes));
      after = [version, index];
      unread = version + 1;
    }
    const size = rows.reduce((sum, { bytes }) => sum + bytes.length, 0);
    if (rows.length < PAGE.chunks && size < PAGE.bytes) break;
  }
  return pieces.flat();
}
