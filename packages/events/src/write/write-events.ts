import { countMarks } from "../describe";
import type { EventLog } from "../event-log";
import { csvLines } from "./csv";
import { easyTppLines } from "./easytpp";
import type { OutputFormat } from "./output-formats";

const CHUNK_LENGTH = 1 << 16;

/** A log as the bytes of a file, made as they are asked for. `readData` gives the same events back. */
export async function* writeEvents(log: EventLog, format: OutputFormat): AsyncIterable<Uint8Array> {
  if (format === "parquet") {
    yield* (await import("./parquet")).parquetChunks(log);
    return;
  }
  let text = "";
  for (const line of format === "csv" ? csvLines(log) : easyTppLines(log)) {
    text += line;
    if (text.length < CHUNK_LENGTH) continue;
    yield Buffer.from(text);
    text = "";
  }
  yield Buffer.from(text);
}

/** What a CSV file has no place for, as a sentence for the user; undefined if this log has none of it. */
export function describeCsvLosses(log: EventLog): string | undefined {
  const losses = [
    log.sequences.some(({ times }) => times.length === 0) && "empty sequences",
    log.sequences.some(({ window }) => window) && "observation windows",
    countMarks(log).includes(0) && "marks with no events",
    log.unobserved && "unobserved spans",
    log.clock.kind === "date" && log.clock.holidays && "whose holidays apply",
    log.clock.kind === "date" && log.clock.zone && log.clock.zone !== "UTC" && `the zone ${log.clock.zone}`,
  ].filter(Boolean);
  return losses.length > 0
    ? `CSV keeps every event, but does not record ${losses.join(", or ")}. Parquet and EasyTPP do.`
    : undefined;
}
