import { runInNewContext } from "node:vm";
import type { AsyncBuffer, ColumnMetaData, ParquetParsers, RowGroup, SchemaTree } from "hyparquet";
import { parquetHeader, readColumn } from "hyparquet/src/column.js";
import { DEFAULT_PARSERS } from "hyparquet/src/convert.js";
import { assembleAsync, asyncGroupToRows } from "hyparquet/src/rowgroup.js";
import { getTreePath } from "hyparquet/src/schema.js";
import { compressors } from "hyparquet-compressors";
import { LIMITS } from "../limits";

/** A hundred times what a sound column takes. */
const MILLISECONDS = { column: 20_000, value: 0.1 };

/**
 * The rows of one row group. The decoder trusts the sizes and counts in a file, and damaged ones can keep it in a loop
 * for good. So each column's page headers are checked first, and its decoding has a deadline.
 */
export async function readRowGroup(
  file: AsyncBuffer,
  group: RowGroup,
  schema: SchemaTree,
  ownParsers: Partial<ParquetParsers>,
): Promise<Record<string, unknown>[]> {
  const parsers = { ...DEFAULT_PARSERS, ...ownParsers };
  const rows = Number(group.num_rows);
  const selection = { groupStart: 0, groupRows: rows, selectStart: 0, selectEnd: rows };
  const asyncColumns = [];
  for (const { meta_data: column } of group.columns) {
    if (!column) throw new Error("a column has no description");
    const start = Number(column.dictionary_page_offset || column.data_page_offset);
    const view = new DataView(await file.slice(start, start + Number(column.total_compressed_size)));
    checkPages(view, column);
    const pathInSchema = column.path_in_schema;
    const schemaPath = getTreePath(schema, pathInSchema);
    const { element } = schemaPath[schemaPath.length - 1];
    const decode = (): ReturnType<typeof readColumn> =>
      readColumn({ view, offset: 0 }, selection, {
        ...column,
        pathInSchema,
        schemaPath,
        element,
        parsers,
        compressors,
      });
    const timeout = Math.ceil(MILLISECONDS.column + MILLISECONDS.value * Number(column.num_values));
    const decoded: ReturnType<typeof decode> = runInNewContext("decode()", { decode }, { timeout });
    asyncColumns.push({ pathInSchema, data: Promise.resolve(decoded) });
  }
  return asyncGroupToRows(assembleAsync({ ...selection, asyncColumns }, schema, parsers), 0, rows, undefined, "object");
}

function checkPages(view: DataView, column: ColumnMetaData): void {
  const isWithin = (value: unknown, most: number): boolean =>
    typeof value === "number" && Number.isInteger(value) && value >= 0 && value <= most;
  const values = Number(column.num_values);
  if (!isWithin(values, LIMITS.bytesInMemory / 8)) throw new Error("a column has too many values");
  for (const reader = { view, offset: 0 }; reader.offset < view.byteLength - 1; ) {
    const header = parquetHeader(reader);
    const count = (header.data_page_header ?? header.data_page_header_v2 ?? header.dictionary_page_header)?.num_values;
    const nulls = header.data_page_header_v2 ? header.data_page_header_v2.num_nulls : 0;
    const isSound =
      isWithin(header.compressed_page_size, view.byteLength - reader.offset) &&
      isWithin(header.uncompressed_page_size, LIMITS.bytesInMemory) &&
      isWithin(count, header.dictionary_page_header ? 8 * header.uncompressed_page_size : values) &&
      isWithin(nulls, values);
    if (!isSound) throw new Error("the sizes of a page do not fit its column");
    reader.offset += header.compressed_page_size;
  }
}
