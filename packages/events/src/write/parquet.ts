import { ByteWriter, ParquetWriter, type SchemaElement } from "hyparquet-writer";
import type { EventLog } from "../event-log";
import { DECLARATIONS_KEY, declarationsOf, type StoredDeclarations } from "../formats/declarations";
import { UNIT_MILLISECONDS } from "../time/clock";
import { type ExportColumn, exportColumns } from "./export-columns";

const GROUP_ROWS = 100_000;

const TYPES: Record<ExportColumn["type"], Omit<SchemaElement, "name">> = {
  text: { type: "BYTE_ARRAY", converted_type: "UTF8", logical_type: { type: "STRING" } },
  number: { type: "DOUBLE" },
  time: {
    type: "INT64",
    converted_type: "TIMESTAMP_MICROS",
    logical_type: { type: "TIMESTAMP", isAdjustedToUTC: true, unit: "MICROS" },
  },
};

/** One row an event, a row group at a time. Dates are UTC timestamps; the file's metadata keeps what rows cannot. */
export async function* parquetChunks(log: EventLog): AsyncIterable<Uint8Array> {
  const { clock } = log;
  const columns = exportColumns(log).map(
    (column): ExportColumn =>
      column.type === "time" && clock.kind === "number" ? { ...column, type: "number" } : column,
  );
  const unit = clock.kind === "date" ? UNIT_MILLISECONDS[clock.unit] : 1;
  const declared: StoredDeclarations = {
    ...declarationsOf(log),
    sequences: log.sequences.map(({ id, window }) => ({ id, window })),
  };
  const writer = new ByteWriter();
  const file = new ParquetWriter({
    writer,
    schema: [
      { name: "root", num_children: columns.length },
      ...columns.map(({ name, type }): SchemaElement => ({ name, repetition_type: "OPTIONAL", ...TYPES[type] })),
    ],
    kvMetadata: [{ key: DECLARATIONS_KEY, value: JSON.stringify(declared) }],
  });
  let columnData = columns.map(({ name }) => ({ name, data: [] as unknown[] }));
  const drain = (): Uint8Array => {
    const bytes = writer.getBytes().slice();
    writer.index = 0;
    return bytes;
  };
  for (const sequence of log.sequences) {
    for (let index = 0; index < sequence.times.length; index++) {
      for (const [at, { type, cell }] of columns.entries()) {
        columnData[at].data.push(type === "time" ? microseconds(sequence.times[index], unit) : cell(sequence, index));
      }
      if (columnData[0].data.length < GROUP_ROWS) continue;
      await file.write({ columnData, rowGroupSize: GROUP_ROWS });
      columnData = columns.map(({ name }) => ({ name, data: [] }));
      yield drain();
    }
  }
  if (columnData[0].data.length > 0) await file.write({ columnData, rowGroupSize: GROUP_ROWS });
  await file.finish();
  yield drain();
}

function microseconds(time: number, unit: number): bigint {
  const whole = Math.round(time * unit);
  return BigInt(whole) * 1000n + BigInt(whole / unit === time ? 0 : Math.round((time * unit - whole) * 1000));
}
