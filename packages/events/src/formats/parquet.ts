import { type AsyncBuffer, type FileMetaData, parquetMetadataAsync, parquetSchema, type RowGroup } from "hyparquet";
import { LIMITS } from "../limits";
import type { ReadOptions } from "../read-options";
import { checkWidth } from "../table/layout";
import { BATCH_ROWS, type Declarations, type Findings, type Table } from "../table/table";
import { type Bytes, damaged, randomAccess, tooLarge } from "./bytes";
import { DECLARATIONS_KEY, declarationsSchema } from "./declarations";
import { parseJson } from "./json-values";
import { readRowGroup } from "./parquet-group";
import { openRecords } from "./record-table";
import type { RecordBatch } from "./records";

/** Reads one row group at a time. */
export async function openParquet(bytes: Bytes, options: ReadOptions, findings: Findings): Promise<Table> {
  const { name } = bytes;
  const { size, read } = await randomAccess(bytes);
  const file: AsyncBuffer = { byteLength: size, slice: async (start, end = size) => (await read(start, end)).buffer };
  const orDamaged = <Result>(read: () => Promise<Result>): Promise<Result> =>
    read().catch((error: Error) =>
      Promise.reject(damaged(name, `it cannot be read as Parquet (${error.message.slice(0, 120)})`)),
    );
  const { metadata, schema } = await orDamaged(async () => {
    const metadata = await parquetMetadataAsync(file);
    return { metadata, schema: parquetSchema(metadata) };
  });
  checkWidth(name, schema.children.length);
  checkSizes(name, metadata);
  const readGroup = (group: RowGroup): Promise<Record<string, unknown>[]> =>
    orDamaged(() => readRowGroup(file, group, schema));
  // The first group is wanted several times over, to find the columns.
  let firstGroup: Promise<Record<string, unknown>[]> | undefined;
  async function* batches(): AsyncIterable<RecordBatch> {
    let rowStart = 0;
    for (const group of metadata.row_groups) {
      const rowEnd = rowStart + Number(group.num_rows);
      if (rowEnd <= rowStart) continue;
      firstGroup ??= readGroup(group);
      const rows = await (rowStart === 0 ? firstGroup : readGroup(group));
      for (let from = 0; from < rows.length; from += BATCH_ROWS) {
        const records = rows.slice(from, from + BATCH_ROWS);
        yield { records, lines: records.map((_, index) => rowStart + from + index + 1) };
      }
      rowStart = rowEnd;
    }
  }
  const table = await openRecords(
    { name, format: "Parquet", unit: "row", batches, declared: declarationsIn(metadata) },
    options,
    findings,
  );
  const release = (): void => {
    firstGroup = undefined;
  };
  return { ...table, totalRows: Number(metadata.num_rows), release };
}

function checkSizes(name: string, { row_groups: groups, num_rows: rows }: FileMetaData): void {
  let total = 0;
  let counted = 0;
  for (const group of groups) {
    const size = group.columns.reduce((sum, { meta_data }) => sum + Number(meta_data?.total_uncompressed_size ?? 0), 0);
    // Runs and dictionaries let a few bytes stand for many cells, each of which takes a word once decoded.
    const decoded = Math.max(size, 8 * Number(group.num_rows) * group.columns.length);
    if (decoded > LIMITS.bytesInMemory) throw tooLarge(`A row group of ${name}`, LIMITS.bytesInMemory);
    total += size;
    counted += Number(group.num_rows);
  }
  if (total > LIMITS.bytes) throw tooLarge(`${name}, once decompressed,`, LIMITS.bytes);
  if (counted !== Number(rows)) throw damaged(name, "its counts of rows disagree");
}

function declarationsIn(metadata: FileMetaData): Declarations {
  const text = metadata.key_value_metadata?.find(({ key }) => key === DECLARATIONS_KEY)?.value;
  const { sequences, ...frame } = declarationsSchema.safeParse(text && parseJson(text)).data ?? {};
  return { ...frame, sequences: sequences && new Map(sequences.map(({ id, window }) => [id, window])) };
}
