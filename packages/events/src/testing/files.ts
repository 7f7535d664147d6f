import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { zipSync } from "fflate";
import { onTestFinished } from "vitest";
import type { LoadedData } from "../event-data";
import type { EventLog, EventSequence } from "../event-log";
import { readData } from "../read/read-data";
import type { ReadOptions } from "../read-options";
import { formatTime } from "../time/clock";

export function read(content: string | Uint8Array, options: ReadOptions = {}): Promise<LoadedData> {
  return readData({ name: "events.csv", bytes: typeof content === "string" ? Buffer.from(content) : content }, options);
}

/** A folder with these files, by their paths within it, which lasts until the test ends. */
export function folder(files: Record<string, string | Uint8Array>): string {
  const path = mkdtempSync(join(tmpdir(), "events-"));
  onTestFinished(() => rmSync(path, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(path, name)), { recursive: true });
    writeFileSync(join(path, name), content);
  }
  return path;
}

/** Each event as one line of its sequence, time, mark, position and magnitude. */
export function listEvents({ sequences, marks, clock }: EventLog): string[] {
  return sequences.flatMap(({ id, times, positions = [], magnitudes, ...sequence }) =>
    [...times].map((time, index) => {
      const numbers = [...positions, ...(magnitudes ? [magnitudes] : [])].map((column) => column[index]);
      return [id, formatTime(time, clock), marks[sequence.marks[index]], ...numbers].join(" ");
    }),
  );
}

export async function eventsIn(content: string | Uint8Array, options?: ReadOptions): Promise<string[]> {
  return listEvents((await read(content, options)).log);
}

export async function timesIn(content: string | Uint8Array, options?: ReadOptions): Promise<(string | number)[]> {
  const { log } = await read(content, options);
  return log.sequences.flatMap(({ times }) => [...times].map((time) => formatTime(time, log.clock)));
}

/** A log of plain numbers with one mark, from each sequence's times. */
export function logOf(times: number[][], extras: Partial<EventSequence> = {}): EventLog {
  const sequences = times.map((list, index) => ({
    id: String(index),
    times: Float64Array.from(list),
    marks: new Int32Array(list.length),
    ...extras,
  }));
  return { sequences, marks: ["event"], clock: { kind: "number" } };
}

export type SheetCell = string | number | null | { date: number } | { clock: number };

/** A workbook as Excel lays one out, with shared strings and styles. */
export function workbook(sheets: Record<string, SheetCell[][]>, from1904 = false): Uint8Array {
  const strings: string[] = [];
  const cell = (value: SheetCell, reference: string): string => {
    if (value === null) return "";
    if (typeof value === "string") return `<c r="${reference}" t="s"><v>${strings.push(value) - 1}</v></c>`;
    const [style, number] =
      typeof value === "number" ? [0, value] : "date" in value ? [1, value.date] : [2, value.clock];
    return `<c r="${reference}" s="${style}"><v>${number}</v></c>`;
  };
  const names = Object.keys(sheets);
  const link = (id: string, type: string, target: string): string =>
    `<Relationship Id="${id}" Type="x/${type}" Target="${target}"/>`;
  const files: Record<string, string> = {};
  for (const [sheet, name] of names.entries()) {
    const rows = sheets[name].map(
      (row, line) =>
        `<row r="${line + 1}">${row.map((value, column) => cell(value, `${"ABCDEFGH"[column]}${line + 1}`)).join("")}</row>`,
    );
    files[`xl/worksheets/${sheet}.xml`] = `<worksheet><sheetData>${rows.join("")}</sheetData></worksheet>`;
  }
  files["xl/workbook.xml"] =
    `<workbook><workbookPr date1904="${Number(from1904)}"/><sheets>${names.map((name, sheet) => `<sheet name="${name}" sheetId="${sheet}" r:id="r${sheet}"/>`).join("")}</sheets></workbook>`;
  files["xl/_rels/workbook.xml.rels"] = [
    ...names.map((_, sheet) => link(`r${sheet}`, "worksheet", `worksheets/${sheet}.xml`)),
    link("s", "sharedStrings", "sharedStrings.xml"),
    link("t", "styles", "/xl/styles.xml"),
  ].join("");
  files["xl/sharedStrings.xml"] =
    `<sst>${strings.map((text) => `<si><t>${text.replaceAll("&", "&amp;")}</t></si>`).join("")}</sst>`;
  files["xl/styles.xml"] =
    '<numFmt numFmtId="164" formatCode="dd/mm/yyyy\\ hh:mm"/><cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="20"/></cellXfs>';
  return zipSync(Object.fromEntries(Object.entries(files).map(([path, text]) => [path, Buffer.from(text)])), {
    mtime: "2020-01-01",
  });
}
