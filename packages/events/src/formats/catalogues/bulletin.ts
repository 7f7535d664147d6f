import type { Table } from "../../table/table";
import { lineTable, type TextFile } from "../lines";
import { utcStamp } from "./utc";

const HEADER = ["event_id", "time", "longitude", "latitude", "depth", "magnitude", "magnitude_type", "type", "region"];
const EVENT = /^event +(\S+) *(.*)/i;
const ORIGIN = /^\d{4}\/\d\d\/\d\d \d/;

interface BulletinEvent {
  id: string;
  region: string;
  line: number;
  origin?: string;
  isPrime?: boolean;
  /** The first magnitude line for each origin's id. */
  magnitudes: Map<string, string>;
}

const MOST_ORIGINS = 1000;

/** A field by its columns, counted from 1 as the standard counts them. */
function field(line: string, first: number, last: number): string {
  return line.slice(first - 1, last).trim();
}

/**
 * The IASPEI Seismic Format (ISF, IMS1.0), in which the ISC gives its bulletin. An event is at its prime origin, or
 * else its last, and has that origin's first magnitude, or else the first of all.
 */
export function openBulletin(file: TextFile): Table | undefined {
  const start = file.head.slice(0, 200);
  const hasOrigins = start.some((line) => /^\s*Date\s+Time\s+Err\s+RMS\s+Latitude\s+Longitude\s/.test(line));
  if (!hasOrigins || !start.some((line) => EVENT.test(line))) return undefined;
  const defaults = { time: "time", mark: "none", eventId: "event_id" };
  return lineTable(file, { format: "ISF bulletin", header: HEADER, defaults }, (emit) => {
    let event: BulletinEvent | undefined;
    let inMagnitudes = false;
    const end = (): void => {
      if (!event) return;
      const { id, region, line, origin, magnitudes } = event;
      if (origin === undefined) {
        emit("the event has no origin", line);
        return;
      }
      const magnitude = magnitudes.get(field(origin, 129, 139)) ?? magnitudes.values().next().value ?? "";
      const time = utcStamp(field(origin, 1, 10), field(origin, 12, 22));
      const place = [field(origin, 46, 54), field(origin, 37, 44), field(origin, 72, 76)];
      emit(
        [id, time, ...place, field(magnitude, 7, 10), field(magnitude, 1, 5), field(origin, 116, 117), region],
        line,
      );
    };
    return {
      line(line, number) {
        const title = EVENT.exec(line);
        if (title) {
          end();
          event = { id: title[1], region: title[2].trim(), line: number, magnitudes: new Map() };
          inMagnitudes = false;
        } else if (!event) return;
        else if (line.trimStart().startsWith("(")) event.isPrime ||= line.includes("(#PRIME)");
        else if (ORIGIN.test(line)) event.origin = event.isPrime ? event.origin : line;
        else if (inMagnitudes && /^.{6}[ \d-]\d\.\d/.test(line)) {
          const originId = field(line, 31, 41);
          if (!event.magnitudes.has(originId) && event.magnitudes.size < MOST_ORIGINS)
            event.magnitudes.set(originId, line);
        } else inMagnitudes = /^Magnitude\s/.test(line);
      },
      end,
    };
  });
}
