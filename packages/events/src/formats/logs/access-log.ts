import type { Table } from "../../table/table";
import { lineTable, splitWords, type TextFile } from "../lines";
import { mostly } from "./recognise";
import { COMMON_LOG_STAMP } from "./stamps";

const HEADER = ["time", "client", "user", "method", "path", "status", "bytes", "referrer", "agent"];
const QUOTED = String.raw`"((?:[^"\\]|\\.)*)"`;
/** Some clients put bare quotes in a request, which then ends at the quote before the status. */
const REQUEST = new RegExp(String.raw`^\] "(.*?)" (\d{3}|-)(?: (\d+|-))?(?: ${QUOTED} ${QUOTED})?`);
/** Servers refuse requests and headers of more than 8 kB each. */
const LONGEST_ENTRY = 1 << 15;

/** The common and combined formats of Apache and nginx, with or without a virtual host or proxies first. */
export function openAccessLog(file: TextFile): Table | undefined {
  if (!mostly(file.head.slice(0, 100), (line) => typeof rowOf(line) !== "string")) return undefined;
  const defaults = { time: "time", mark: "status", eventId: "none" };
  return lineTable(file, { format: "Access log", header: HEADER, defaults }, (emit) => ({
    line(line, number) {
      if (!line.startsWith("#")) emit(rowOf(line), number);
    },
  }));
}

function rowOf(line: string): (string | undefined)[] | string {
  const stamp = COMMON_LOG_STAMP.pattern.exec(line.slice(0, 500));
  const request = stamp && REQUEST.exec(line.slice(stamp.index + stamp[0].length, LONGEST_ENTRY));
  if (!stamp || !request) return "the line is not a request with a time and a status";
  const sender = splitWords(line.slice(0, stamp.index - 1));
  const [, asked, status, bytes, referrer, agent] = request;
  const [method, path] = /^[A-Z]+ /.test(asked) ? asked.split(" ") : [];
  return [COMMON_LOG_STAMP.dateText(stamp), sender.at(-3), sender.at(-1), method, path, status, bytes, referrer, agent];
}

/** The W3C's extended format, which IIS and CloudFront write. It names its fields in a comment, and is in UTC. */
export function openExtendedLog(file: TextFile): Table | undefined {
  const fieldsIn = (line: string): string[] | undefined =>
    line.startsWith("#Fields:") ? splitWords(line.slice("#Fields:".length)) : undefined;
  const header = file.head.slice(0, 20).map(fieldsIn).find(Boolean);
  if (!header?.includes("date") || !header.includes("time")) return undefined;
  const defaults = { date: "date", time: "time", mark: header.includes("sc-status") ? "sc-status" : "none" };
  return lineTable(file, { format: "W3C extended log", header, defaults }, (emit) => {
    // A server that is set up anew goes on in the same file with other fields.
    let width = header.length;
    let places = header.map((_, column) => column);
    return {
      line(line, number) {
        const fields = fieldsIn(line);
        if (fields) {
          const columns = new Map(fields.map((name, column) => [name, column]));
          width = fields.length;
          places = header.map((name) => columns.get(name) ?? -1);
        }
        if (line.startsWith("#")) return;
        const cells = line.includes("\t") ? line.split("\t") : splitWords(line);
        const row = places.map((place, column) => (header[column] === "time" ? `${cells[place]}Z` : cells[place]));
        emit(cells.length === width ? row : `the line does not have the ${width} fields that the log names`, number);
      },
    };
  });
}
