import { crc32 } from "node:zlib";
import type { ColumnMetaData, Compressors, DataReader, PageHeader, SchemaTree } from "hyparquet";
import { parquetHeader } from "hyparquet/src/column.js";
import { decompressPage } from "hyparquet/src/datapage.js";
import { getMaxDefinitionLevel, getMaxRepetitionLevel } from "hyparquet/src/schema.js";
import { readVarInt } from "hyparquet/src/thrift.js";
import { compressors } from "hyparquet-compressors";
import { LIMITS } from "../limits";

/** How far writers may pad a page's last run. */
const PADDING = 1 << 12;

/**
 * Checks the sizes and counts in a column's pages. The decoder trusts them, and one damaged byte can ask it for
 * billions of values. Returns decompressors that hand it the pages which were decompressed here.
 */
export function checkPages(view: DataView, column: ColumnMetaData, schemaPath: SchemaTree[]): Compressors {
  let values = Number(column.num_values);
  let size = 0;
  if (!isWithin(values, LIMITS.bytesInMemory / 8)) throw new Error("a column has too many values");
  const levels = [getMaxRepetitionLevel(schemaPath), getMaxDefinitionLevel(schemaPath)].map(
    (most) => 32 - Math.clz32(most),
  );
  const pages = new Map<number, Uint8Array>();
  const decompress = (packed: Uint8Array, length: number): Uint8Array => {
    // A column of nothing but nulls has an empty dictionary, which the LZ4 decompressor cannot read.
    if (length === 0) return new Uint8Array();
    const page = pages.get(packed.byteOffset) ?? decompressPage(packed, length, column.codec, compressors);
    pages.set(packed.byteOffset, page);
    return page;
  };
  for (const reader = { view, offset: 0 }; reader.offset < view.byteLength - 1; ) {
    const start = reader.offset;
    const header = parquetHeader(reader);
    const count = (header.data_page_header ?? header.data_page_header_v2 ?? header.dictionary_page_header)?.num_values;
    size += header.uncompressed_page_size;
    const isSound =
      reader.offset > start &&
      isWithin(header.compressed_page_size, view.byteLength - reader.offset) &&
      isWithin(header.uncompressed_page_size, size) &&
      size <= LIMITS.bytesInMemory &&
      isWithin(count, header.dictionary_page_header ? 8 * header.uncompressed_page_size : values) &&
      isWithin(header.data_page_header_v2?.num_nulls ?? 0, count);
    if (!isSound) throw new Error("the sizes of a page do not fit its column");
    const packed = new Uint8Array(view.buffer, view.byteOffset + reader.offset, header.compressed_page_size);
    if (header.crc !== undefined && crc32(packed) !== header.crc >>> 0) throw new Error("a page fails its checksum");
    if (header.type === "DICTIONARY_PAGE") checkDictionary(decompress(packed, header.uncompressed_page_size), count);
    else {
      checkDataPage(packed, header, { levels, isBoolean: column.type === "BOOLEAN", decompress });
      values -= count;
    }
    reader.offset += header.compressed_page_size;
  }
  return { [column.codec]: decompress };
}

function isWithin(value: unknown, most: number): value is number {
  return typeof value === "number" && Number.isInteger(value) && value >= 0 && value <= most;
}

function checkDictionary(page: Uint8Array, count: number): void {
  if (count > Math.max(2, page.length)) throw new Error("a dictionary is shorter than it says");
}

interface PageFormat {
  /** The bits that a repetition level and a definition level take; 0 where there are none. */
  levels: number[];
  isBoolean: boolean;
  decompress(packed: Uint8Array, length: number): Uint8Array;
}

function checkDataPage(packed: Uint8Array, header: PageHeader, { levels, isBoolean, decompress }: PageFormat): void {
  const { data_page_header: first, data_page_header_v2: second, uncompressed_page_size: size } = header;
  const { num_values: count = 0, encoding = "" } = (header.type === "DATA_PAGE" ? first : second) ?? {};
  const readerOf = (bytes: Uint8Array): DataReader => ({
    view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length),
    offset: 0,
  });
  // The second version of pages keeps its levels uncompressed, with their lengths in the header.
  const lengths =
    header.type === "DATA_PAGE" || !second
      ? undefined
      : [second.repetition_levels_byte_length, second.definition_levels_byte_length];
  let reader = readerOf(lengths ? packed : decompress(packed, size));
  for (const [kind, width] of levels.entries()) {
    if (width > 0) checkRuns(reader, width, count, lengths?.[kind]);
    else if (kind === 0) reader.offset += lengths?.[kind] ?? 0;
  }
  if (lengths) {
    const rest = packed.subarray(reader.offset);
    const restSize = size - lengths[0] - lengths[1];
    if (!isWithin(restSize, size)) throw new Error("the levels of a page do not fit it");
    reader = readerOf(second?.is_compressed !== false && restSize > 0 ? decompress(rest, restSize) : rest);
  }
  if (!/RLE|DICTIONARY/.test(encoding) || reader.offset >= reader.view.byteLength) return;
  const hasOneBit = lengths ? encoding === "RLE" : isBoolean;
  const width = hasOneBit ? 1 : reader.view.getUint8(reader.offset++);
  if (width > 0 || lengths)
    checkRuns(reader, width, count, hasOneBit ? undefined : reader.view.byteLength - reader.offset);
}

/** Walks the runs that hold up to `count` values of `width` bits. With no `length` given, theirs comes first. */
function checkRuns(reader: DataReader, width: number, count: number, given: number | undefined): void {
  const length = given ?? reader.view.getUint32(reader.offset, true);
  if (given === undefined) reader.offset += 4;
  const end = reader.offset + length;
  for (let seen = 0; seen < count && reader.offset < reader.view.byteLength; ) {
    const header = readVarInt(reader) >>> 0;
    const isPacked = header % 2 === 1;
    const run = (isPacked ? 8 : 1) * Math.floor(header / 2);
    if (run > count + PADDING || width > 32) throw new Error("a run of values does not fit its page");
    reader.offset += isPacked ? Math.max(1, (run * width) / 8) : Math.ceil(width / 8);
    seen += run;
  }
  reader.offset = end;
}
