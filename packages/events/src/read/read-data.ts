import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { sortEvents } from "../columns";
import type { DataSource, LoadedData, ReadControl } from "../event-data";
import { type EventLog, UNMARKED } from "../event-log";
import { countTies } from "../prepare/resolution";
import type { ReadOptions } from "../read-options";

/** Reads a file, a folder with train, dev and test files, or a list of such files. */
export async function readData(
  data: string | DataSource | DataSource[],
  options: ReadOptions = {},
  _control: ReadControl = {},
): Promise<LoadedData> {
  const isFolder = typeof data === "string" && statSync(data).isDirectory();
  const sources: (DataSource | undefined)[] = isFolder
    ? ["train", "dev", "test"].map(
        (part) =>
          readdirSync(data)
            .filter((name) => name.startsWith(part))
            .map((name) => ({ path: join(data, name) }))[0],
      )
    : typeof data === "string"
      ? [{ path: data }]
      : [data].flat();
  let isDate = false;
  const parts = sources.map((source, part) => {
    const groups = new Map<string, { time: number; mark: string; rest: number[] }[]>();
    if (!source) return groups;
    const bytes = "path" in source ? readFileSync(source.path) : Buffer.from(source.bytes);
    const lines = (bytes[0] === 0x1f ? gunzipSync(bytes) : bytes).toString().trim().split(/\r?\n/);
    const prefix = isFolder ? `${["train", "dev", "test"][part]}/` : "";
    const header = lines[0].split(",");
    for (const [index, line] of lines.entries()) {
      if (line.startsWith("{")) {
        const { time_since_start: times, type_event: marks } = JSON.parse(line);
        groups.set(
          prefix + index,
          times.map((time: number, at: number) => ({ time, mark: String(marks[at]), rest: [] })),
        );
      } else if (index > 0) {
        const cells = line.split(",");
        const cell = (...names: (string | undefined)[]): string | undefined =>
          cells[header.findIndex((name) => names.includes(name))];
        const id = prefix + (cell(options.sequence ?? "sequence") ?? "0");
        const text = cell(options.time ?? "time") ?? "";
        isDate = Number.isNaN(Number(text));
        const rest = [cell("x", "longitude"), cell("y", "latitude"), cell("magnitude")].map(Number);
        if (!groups.has(id)) groups.set(id, []);
        groups
          .get(id)
          ?.push({
            time: isDate ? Date.parse(text) / 864e5 : Number(text),
            mark: cell(options.mark ?? "mark") ?? UNMARKED,
            rest,
          });
      }
    }
    return groups;
  });
  const all = parts.flatMap((groups) => [...groups]);
  const marks = [...new Set(all.flatMap(([, events]) => events.map((event) => event.mark)))].sort(
    new Intl.Collator("en", { numeric: true }).compare,
  );
  const has = (column: number): boolean => Number.isFinite(all[0][1][0].rest[column]);
  const log: EventLog = {
    marks,
    clock: isDate ? { kind: "date", unit: "day" } : { kind: "number" },
    space: has(0) ? { kind: "euclidean", dimensions: 2 } : undefined,
    sequences: all.map(([id, events]) => {
      const column = (at: number): Float64Array => Float64Array.from(events, (event) => event.rest[at]);
      return sortEvents({
        id,
        times: Float64Array.from(events, (event) => event.time),
        marks: Int32Array.from(events, (event) => marks.indexOf(event.mark)),
        positions: has(0) ? [column(0), column(1)] : undefined,
        magnitudes: has(2) ? column(2) : undefined,
      });
    }),
  };
  const rows = { read: 0, bad: 0, filtered: 0, outsideWindow: 0 };
  return {
    log,
    partition: isFolder
      ? { by: "sequence", train: parts[0].size, validation: parts[1].size, test: parts[2].size }
      : undefined,
    report: {
      format: "CSV",
      header: [],
      columns: {},
      settings: {},
      rows,
      ties: countTies(log),
      resolution: null,
      warnings: [],
    },
  };
}
