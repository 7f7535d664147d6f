import { counted } from "@aftershock/base";
import type { Row, Table } from "../../table/table";
import { lineTable, splitWords, type TextFile } from "../lines";
import { utcStamp } from "./utc";

const HEADER = [
  ...["event_id", "time", "longitude", "latitude", "depth", "magnitude", "mb", "ms", "region"],
  ...["centroid_longitude", "centroid_latitude", "centroid_depth"],
];
const LINES = 5;
const HYPOCENTRE = /^.{0,6}?(\d{4}\/\d\d\/\d\d) +(\d\d:\d\d:\d\d(?:\.\d+)?)/;
/** Numbers in neighbouring columns may touch. */
const DECIMAL = /-?\d{0,4}\.\d{1,3}/g;

/** The Global CMT project's format: five lines an event, of which the first gives its hypocentre. */
export function openNdk(file: TextFile): Table | undefined {
  const { head } = file;
  const isNdk = head.slice(0, 50).some((line, index) => HYPOCENTRE.test(line) && /^CENTROID:/.test(head[index + 2]));
  if (!isNdk) return undefined;
  const defaults = { time: "time", mark: "none", eventId: "event_id" };
  return lineTable(file, { format: "NDK", header: HEADER, defaults }, (emit) => {
    let lines: string[] = [];
    let count = 0;
    let first = 0;
    const end = (): void => {
      if (count > 0)
        emit(count === LINES ? rowOf(lines) : `the event has ${counted(count, "line")}, not ${LINES}`, first);
    };
    return {
      line(line, number) {
        if (HYPOCENTRE.test(line)) {
          end();
          lines = [];
          count = 0;
          first = number;
        }
        if (first === 0 && line.startsWith("CENTROID:")) emit("the event has no hypocentre", number);
        if (first > 0 && !line.startsWith("#") && ++count <= LINES) lines.push(line.slice(0, 200));
      },
      end,
    };
  });
}

function rowOf([hypocentre, name, centroid, tensor, axes]: string[]): Row | string {
  const [start = "", date = "", time = ""] = HYPOCENTRE.exec(hypocentre) ?? [];
  const [latitude, longitude, depth, mb, ms, ...region] = splitWords(hypocentre.slice(start.length));
  const [, , centroidLatitude, , centroidLongitude, , centroidDepth] = centroid.match(DECIMAL) ?? [];
  const exponent = Number(tensor.slice(0, 2));
  // Three eigenvalues come before the scalar moment, which is in dyne-cm.
  const moment = Number(axes.match(DECIMAL)?.[3]);
  if (!centroid.startsWith("CENTROID:")) return "the event's third line is not its centroid";
  // Kanamori's moment magnitude, with the constant that the project uses.
  const magnitude = Math.round((200 / 3) * (Math.log10(moment) + exponent - 16.1)) / 100;
  return [
    ...[splitWords(name.slice(0, 16))[0], utcStamp(date, time), longitude, latitude, depth],
    ...[Number.isFinite(magnitude) ? magnitude : null, Number(mb) || null, Number(ms) || null, region.join(" ")],
    ...[centroidLongitude, centroidLatitude, centroidDepth],
  ];
}
