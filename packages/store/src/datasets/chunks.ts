import { type EventSequence, sliceEvents } from "@aftershock/events";
import { packAttributes, type StoredAttribute, unpackAttributes } from "./chunk-attributes";
import type { Piece } from "./pieces";

const CHUNK_EVENTS = 65_536;
/** Format 1, which 0.1.0 wrote, is the same without `ids`, `clears` and `attributes`. */
const CHUNK_FORMAT = 3;

/**
 * A chunk is a 32-bit length, this header as JSON, padding to a multiple of eight bytes, and then little-endian
 * columns over all its pieces: times, each position dimension, magnitudes and each attribute as float64, and last
 * marks as int32.
 */
interface ChunkHeader {
  format: number;
  dimensions: number;
  hasMagnitudes: boolean;
  attributes?: StoredAttribute[];
  pieces: (Pick<Piece, "id" | "window" | "history" | "ids" | "clears"> & { events: number })[];
}

/** Cuts sequences into pieces, and packs those into chunks of bounded size. Empty sequences are kept. */
export function* encodeChunks(sequences: Piece[]): Generator<Buffer> {
  let pieces: Piece[] = [];
  let room = CHUNK_EVENTS;
  for (const sequence of sequences) {
    let start = 0;
    do {
      const end = Math.min(sequence.times.length, start + room);
      pieces.push({
        ...sequence,
        ...sliceEvents(sequence, start, end),
        clears: start === 0 ? sequence.clears : undefined,
      });
      room -= Math.max(1, end - start);
      start = end;
      if (room > 0) continue;
      yield encodeChunk(pieces);
      pieces = [];
      room = CHUNK_EVENTS;
    } while (start < sequence.times.length);
  }
  if (pieces.length > 0) yield encodeChunk(pieces);
}

export function decodeChunk(bytes: Uint8Array): Piece[] {
  const { buffer } = new Uint8Array(bytes);
  const headerLength = new DataView(buffer).getUint32(0, true);
  const header: ChunkHeader = JSON.parse(Buffer.from(buffer, 4, headerLength).toString());
  if (header.format > CHUNK_FORMAT) throw new Error(`Events are stored in format ${header.format}, which is unknown.`);
  const { coded, ...plain } = columnsOf(buffer, headerLength, header);
  const columns = header.attributes ? { ...plain, attributes: unpackAttributes(header.attributes, coded) } : plain;
  let end = 0;
  return header.pieces.map(({ events, ...piece }) => {
    end += events;
    return { ...sliceEvents({ id: piece.id, ...columns }, end - events, end), ...piece };
  });
}

type Columns = Pick<EventSequence, "times" | "marks" | "positions" | "magnitudes"> & { coded: Float64Array[] };

/** The pieces as one chunk, whatever their size. */
export function encodeChunk(pieces: Piece[]): Buffer {
  const attributes = packAttributes(pieces);
  const header: ChunkHeader = {
    format: CHUNK_FORMAT,
    dimensions: pieces.reduce((most, piece) => Math.max(most, piece.positions?.length ?? 0), 0),
    hasMagnitudes: pieces.some((piece) => piece.magnitudes),
    attributes: attributes.stored,
    pieces: pieces.map(({ id, window, history, ids, clears, times }) => ({
      id,
      window,
      history,
      ids,
      clears,
      events: times.length,
    })),
  };
  const json = Buffer.from(JSON.stringify(header));
  const bytesPerEvent = 12 + 8 * (header.dimensions + attributes.columns.length) + (header.hasMagnitudes ? 8 : 0);
  const buffer = new ArrayBuffer(columnsOffset(json.length) + bytesPerEvent * countOf(header));
  const bytes = Buffer.from(buffer);
  bytes.writeUInt32LE(json.length);
  bytes.set(json, 4);
  const columns = columnsOf(buffer, json.length, header);
  fill(columns, pieces);
  for (const [index, column] of attributes.columns.entries()) columns.coded[index].set(column);
  return bytes;
}

function fill(target: Columns, pieces: EventSequence[]): void {
  let start = 0;
  for (const piece of pieces) {
    const end = start + piece.times.length;
    const copy = (to: Float64Array | undefined, from: Float64Array | undefined): void => {
      if (from) to?.set(from, start);
      else to?.fill(Number.NaN, start, end);
    };
    target.times.set(piece.times, start);
    target.marks.set(piece.marks, start);
    for (const [dimension, column] of target.positions?.entries() ?? []) copy(column, piece.positions?.[dimension]);
    copy(target.magnitudes, piece.magnitudes);
    start = end;
  }
}

function columnsOf(buffer: ArrayBuffer, headerLength: number, header: ChunkHeader): Columns {
  const count = countOf(header);
  const offset = (column: number): number => columnsOffset(headerLength) + 8 * count * column;
  const floats = (column: number): Float64Array => new Float64Array(buffer, offset(column), count);
  const { dimensions, hasMagnitudes, attributes = [] } = header;
  const firstAttribute = 1 + dimensions + Number(hasMagnitudes);
  return {
    times: floats(0),
    ...(dimensions > 0 && { positions: Array.from({ length: dimensions }, (_, dimension) => floats(1 + dimension)) }),
    ...(hasMagnitudes && { magnitudes: floats(1 + dimensions) }),
    coded: attributes.map((_, index) => floats(firstAttribute + index)),
    marks: new Int32Array(buffer, offset(firstAttribute + attributes.length), count),
  };
}

function columnsOffset(headerLength: number): number {
  return Math.ceil((4 + headerLength) / 8) * 8;
}

function countOf(header: ChunkHeader): number {
  return header.pieces.reduce((sum, piece) => sum + piece.events, 0);
}
