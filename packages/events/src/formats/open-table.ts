import { InputError } from "@aftershock/base";
import type { InputFormat, ReadOptions } from "../read-options";
import type { Findings, Table } from "../table/table";
import type { DataFile } from "./archives";
import { readHead, readWhole } from "./bytes";
import { openTextTable } from "./open-text";
import { looksLikePickle, unpickle } from "./pickle";
import { openRecords } from "./record-table";
import type { RecordBatch } from "./records";
import { openWorkbook } from "./xlsx";

/** Formats that are not read, by the hex of their first bytes, each with its way out. */
const UNSUPPORTED: [RegExp, string][] = [
  [/^d0cf11e0/, "an old or password-protected Excel workbook. Save it as xlsx or CSV, with no password"],
  [
    /^(?:425a683.314159|fd377a58|28b52ffd|377abcaf|52617221)/,
    "compressed with something other than gzip or zip. Unpack it first",
  ],
  [
    /^(?:894844|934e554d5059|4152524f5731|53514c69746520|4d41544c414220352e30)/,
    "an HDF5, NumPy, Arrow, SQLite or MATLAB file. Export its events as CSV or Parquet",
  ],
  [/^(?:255044462d|89504e47|ffd8ff)/, "a PDF or an image, not a file of events"],
];

/** Opens a file of any format as a table. The format is told from the content, never from the name. */
export async function openTable(bytes: DataFile, options: ReadOptions, findings: Findings): Promise<Table> {
  const { name } = bytes;
  if (bytes.workbook) return openWorkbook(name, bytes.workbook, options, findings);
  const head = await readHead(bytes, 512);
  const start = head.toString("hex", 0, 12);
  if (head.length === 0) throw new InputError(`${name} is empty.`);
  const unsupported = UNSUPPORTED.find(([signature]) => signature.test(start));
  if (unsupported) throw new InputError(`${name} is ${unsupported[1]}.`);
  if (head.toString("latin1", 257, 263) === "ustar\0" || head.toString("latin1", 257, 264) === "ustar  ") {
    throw new InputError(`${name} is a tar archive. Unpack it first.`);
  }

  const format = options.inputFormat ?? binaryFormat(head);
  if (format === "parquet") return (await import("./parquet")).openParquet(bytes, options, findings);
  if (format === "pickle") {
    const value = unpickle(name, await readWhole(bytes));
    async function* batches(): AsyncIterable<RecordBatch> {
      const records = Array.isArray(value) ? value : [value];
      yield { records, lines: records.map((_, index) => index + 1) };
    }
    return openRecords({ name, format: "pickle", unit: "record", batches }, options, findings);
  }
  if (format === "xlsx") throw new InputError(`${name} is not an xlsx workbook, as --input-format says.`);
  return openTextTable(bytes, options, findings);
}

function binaryFormat(head: Buffer): InputFormat | undefined {
  if (head.toString("latin1", 0, 4) === "PAR1" && head[4] < 0x20) return "parquet";
  return looksLikePickle(head) ? "pickle" : undefined;
}
