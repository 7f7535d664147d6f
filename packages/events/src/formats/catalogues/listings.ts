import { counted } from "@aftershock/base";
import type { ReadOptions } from "../../read-options";
import type { Row, Table } from "../../table/table";
import { lineTable, splitWords, type TextFile } from "../lines";
import { inUtc } from "./utc";

/** A data centre's search results: a header that tells which, and one line an event. */
interface Listing {
  format: string;
  headerLine: RegExp;
  open(headerLine: string): { header: string[]; defaults: ReadOptions; split(line: string): Row };
}

/** An event's line holds a date. The others are counts, credits and rules. */
const DATE = /\d{4}[-/]\d\d?[-/]\d/;
const FURNITURE = /^\s*(?:[#<]|[-=_|]{2}|STOP\s*$)/;

const SCEDC: Listing = {
  format: "SCEDC listing",
  headerLine: /^\s*#?\s*Y{3,4}\/MM\/DD\s+HH:mm:SS\S*\s+(?:\w+\s+)*MAG\s/i,
  open(headerLine) {
    const header = ["date", "time", ...splitWords(headerLine.replace("#", "")).slice(2)];
    return {
      header,
      defaults: { mark: header.includes("ET") ? "ET" : "none" },
      split: splitWords,
    };
  },
};

const NCEDC: Listing = {
  format: "NCEDC listing",
  headerLine: /^\s*Date\s+Time\s+Lat\s+Lon\s+Depth\s+Mag\s+Magt\s.*\sSRC\s+Event ID/,
  open(headerLine) {
    const names = [...headerLine.replace(/(?<=Event ID).*/, "").matchAll(/Event ID|\S+/g)];
    // Cells may be blank or touch each other, but up to the source each ends where its name does.
    const ends = names.slice(2, -2).map(({ 0: name, index }) => index + name.length);
    const split = (line: string): Row => {
      const words = splitWords(line);
      if (words.length === names.length) return words;
      const start = line.indexOf(words[1]) + (words[1]?.length ?? 0);
      const cells = ends.map((end, column) => line.slice(ends[column - 1] ?? start, end).trim());
      const [source = "", id = ""] = splitWords(line.slice(ends.at(-1)));
      const hasOnlyId = id === "" && /^-?\d+$/.test(source);
      return [words[0], words[1], ...cells, ...(hasOnlyId ? ["", source] : [source, id])];
    };
    return { header: names.map(([name]) => name), defaults: { mark: "none" }, split };
  },
};

const ISC: Listing = {
  format: "ISC catalogue",
  headerLine: /^\s*EVENTID\s*,(?:\s*TYPE\s*,)?\s*AUTHOR\s*,\s*DATE\s*,\s*TIME\s*,\s*LAT\s*,\s*LON\s*,.*\bMAG\b/,
  open(headerLine) {
    const split = (line: string): string[] => line.split(",").map((cell) => cell.trim());
    const names = split(headerLine);
    // Author, type and magnitude are repeated to the right for each further magnitude. The first is the one read.
    const width = names.indexOf("MAG") + 1;
    const header = names
      .slice(0, width)
      .map((name, column) => (column >= width - 3 && name !== "MAG" ? `MAG ${name}` : name));
    return {
      header,
      defaults: { mark: header.includes("TYPE") ? "TYPE" : "none" },
      split: (line) => split(line).slice(0, width),
    };
  },
};

/** The searches of the Southern and Northern California data centres, and of the International Seismological Centre. */
export function openListing(file: TextFile): Table | undefined {
  for (const { format, headerLine, open } of [SCEDC, NCEDC, ISC]) {
    const found = file.head.slice(0, 500).find((line) => headerLine.test(line));
    if (found === undefined) continue;
    const { header, defaults, split } = open(found);
    const columnNamed = (pattern: RegExp): number => header.findIndex((name) => pattern.test(name));
    const time = columnNamed(/^time$/i);
    const roles = {
      date: header[time - 1],
      time: header[time],
      eventId: header[columnNamed(/^(?:evid|event ?id)$/i)] ?? "none",
    };
    const fewest = Math.max(columnNamed(/^lat$/i), columnNamed(/^lon$/i)) + 1;
    return lineTable(file, { format, header, defaults: { ...roles, ...defaults } }, (emit) => {
      let isInside = false;
      let notes = 0;
      return {
        line(line, number) {
          const start = line.slice(0, 200);
          if (headerLine.test(start) || /^\s*STOP\s*$/.test(start)) isInside = !start.includes("STOP");
          else if (!isInside || FURNITURE.test(start)) return;
          else if (!DATE.test(start) && !/^\s*\d/.test(start)) notes++;
          else {
            const row = split(line);
            const isShort = row.length < (format === ISC.format ? fewest : header.length);
            if (isShort || row.length > header.length) {
              emit(`the row has ${counted(row.length, "cell")} where the table has ${header.length}`, number);
            } else {
              row[time] = inUtc(String(row[time]));
              emit(
                header.map((_, column) => row[column]),
                number,
              );
            }
          }
        },
        end() {
          if (notes > 0) file.findings.warn(`Passed over ${counted(notes, "line")} of text with no date.`, "notes");
        },
      };
    });
  }
  return undefined;
}
