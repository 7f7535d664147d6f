import { runInNewContext } from "node:vm";
import type { AsyncBuffer, DecodedArray, RowGroup, SchemaTree } from "hyparquet";
import { readColumn } from "hyparquet/src/column.js";
import { DEFAULT_PARSERS } from "hyparquet/src/convert.js";
import { assembleAsync, asyncGroupToRows } from "hyparquet/src/rowgroup.js";
import { getTreePath } from "hyparquet/src/schema.js";
import { checkPages } from "./parquet-pages";
import { readingOf } from "./parquet-values";

/** Some twenty times the processor time that a sound column takes. */
const MILLISECONDS = { column: 1000, value: 0.02, byte: 0.005 };

/** The rows of one row group. */
export async function readRowGroup(
  file: AsyncBuffer,
  group: RowGroup,
  schema: SchemaTree,
): Promise<Record<string, unknown>[]> {
  const rows = Number(group.num_rows);
  const selection = { groupStart: 0, groupRows: rows, selectStart: 0, selectEnd: rows };
  const asyncColumns = [];
  for (const { meta_data: column } of group.columns) {
    if (!column) throw new Error("a column has no description");
    const start = Number(column.dictionary_page_offset || column.data_page_offset);
    const view = new DataView(await file.slice(start, start + Number(column.total_compressed_size)));
    const pathInSchema = column.path_in_schema;
    const schemaPath = getTreePath(schema, pathInSchema);
    const { element, parsers, convert } = readingOf(schemaPath[schemaPath.length - 1].element, pathInSchema);
    const decode = (): ReturnType<typeof readColumn> =>
      readColumn({ view, offset: 0 }, selection, {
        ...column,
        pathInSchema,
        schemaPath,
        element,
        parsers: { ...DEFAULT_PARSERS, ...parsers },
        compressors: checkPages(view, column, schemaPath),
      });
    const values = Math.min(Math.max(0, Number(column.num_values) || 0), 1e3 * rows + 8 * view.byteLength);
    const decoded = within(
      MILLISECONDS.column + MILLISECONDS.value * values + MILLISECONDS.byte * view.byteLength,
      decode,
    );
    const data = convert ? decoded.data.map((chunk) => convertAll(chunk, convert)) : decoded.data;
    asyncColumns.push({ pathInSchema, data: Promise.resolve({ ...decoded, data }) });
  }
  const assembled = assembleAsync({ ...selection, asyncColumns }, schema, DEFAULT_PARSERS);
  return asyncGroupToRows(assembled, 0, rows, undefined, "object");
}

/** Values lie as deep in lists as their column is nested. */
function convertAll(values: DecodedArray, convert: (value: never) => unknown): unknown[] {
  return Array.from(values as ArrayLike<unknown>, (value) => {
    if (Array.isArray(value)) return convertAll(value, convert);
    return value === null || value === undefined ? value : convert(value as never);
  });
}

/**
 * Stops `work` once it has had this much of the processor, since damage can keep a decompressor in a loop. The
 * deadline runs on the clock, so work that was only kept waiting by a busy machine is started again with a later one.
 */
function within<Result>(milliseconds: number, work: () => Result): Result {
  for (let timeout = Math.ceil(milliseconds); ; timeout *= 2) {
    const before = process.cpuUsage();
    try {
      return runInNewContext("work()", { work }, { timeout });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
      const { user, system } = process.cpuUsage(before);
      if (user + system > 800 * milliseconds) throw new Error("the decoding of a column does not end");
    }
  }
}
