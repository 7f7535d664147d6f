import { InputError } from "@aftershock/base";
import { type Bytes, readHead } from "./bytes";
import { gunzipped } from "./compression";
import { mayHoldData } from "./data-paths";
import { WORKBOOK_PATH } from "./workbook-parts";
import { listZip, looksLikeZip } from "./zip";

/** A file that is neither compressed nor an archive. */
export interface DataFile extends Bytes {
  /** Its path among the files that are read with it, through any archives. */
  label: string;
  /** The parts of an xlsx workbook, which is a zip but holds one table. */
  workbook?: Map<string, Bytes>;
}

const MOST_WRAPPINGS = 2;

/** The files in `bytes`, taken out of any gzip and zip around them. An only file keeps the name of its archive. */
export async function* unpack(bytes: Bytes, label = bytes.name, wrappings = 0): AsyncIterable<DataFile> {
  const { name } = bytes;
  const head = await readHead(bytes, 4);
  const isGzip = head.toString("hex", 0, 2) === "1f8b";
  if (!isGzip && !looksLikeZip(head)) {
    yield { ...bytes, label };
    return;
  }
  const files = isGzip ? undefined : await listZip(bytes);
  if (files?.has(WORKBOOK_PATH)) {
    yield { ...bytes, label, workbook: files };
    return;
  }
  if (wrappings >= MOST_WRAPPINGS) throw new InputError(`${name} is compressed several times over. Unpack it first.`);
  if (!files) {
    yield* unpack(gunzipped(bytes), label, wrappings + 1);
    return;
  }
  if (files.has("content.xml") || files.has("xl/workbook.bin")) {
    throw new InputError(`${name} is an OpenDocument or binary workbook. Save it as xlsx or CSV.`);
  }
  const entries = [...files].filter(([path]) => mayHoldData(path));
  if (entries.length === 0) throw new InputError(`${name} is a zip archive that holds no data.`);
  for (const [path, file] of entries) {
    const isOnly = entries.length === 1;
    yield* unpack(
      isOnly ? file : { ...file, name: `${name}/${path}` },
      isOnly ? label : `${label}/${path}`,
      wrappings + 1,
    );
  }
}
