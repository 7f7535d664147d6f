import type { ReadOptions } from "../read-options";
import type { Findings, Table } from "../table/table";
import { jsonLines, jsonValues, parseJson } from "./json-values";
import { FENCE } from "./lines";
import { openRecords } from "./record-table";
import { Unreadable } from "./records";
import type { Text } from "./text-encoding";

const LEADING_COMMENTS = /^(?:\s|(?:#|\/\/|```)[^\n]*\n)*/;

/** Whether a text begins as JSON does, and not as a header such as "[s],mark" or a log line such as "[12:00] …". */
export function looksLikeJson(head: string): boolean {
  const start = head.slice(0, 10_000).replace(LEADING_COMMENTS, "");
  if (/^\[ *[\d.]+\] +[^\s[]/.test(start)) return false;
  return /^(?:\{\s*["}]|\[\s*(?:[[{"\]]|-?[\d.]+(?:e[+-]?\d+)?\s*[,\]]))/i.test(start);
}

/** JSON lines, or one document. A document that is an array, or GeoJSON, is streamed an element at a time. */
export function openJson(text: Text, head: string, options: ReadOptions, findings: Findings): Promise<Table> {
  const start = LEADING_COMMENTS.exec(head.slice(0, 10_000))?.[0].length ?? 0;
  const lines = head
    .slice(start)
    .split("\n", 50)
    .filter((line) => line.trim() !== "" && !line.startsWith(FENCE));
  const isWhole = (line = ""): boolean =>
    /^[[{].*[\]}],?\s*$/s.test(line) && !(parseJson(line.replace(/,\s*$/, "")) instanceof Unreadable);
  // A first line that is damaged, or longer than the head, is told by the second starting a value at the margin.
  const isLines =
    lines.length > 1 &&
    (isWhole(lines[0]) || (/^\{"/.test(lines[0]) && !/[[,]\s*$/.test(lines[0]) && isWhole(lines[1])));
  const features = /"features"\s*:\s*\[(?=\s*(?:\{|\]))/.exec(head);
  const open = (format: string, batches: () => ReturnType<typeof jsonLines>): Promise<Table> =>
    openRecords({ name: text.name, format, unit: "line", batches }, options, findings);
  if (isLines) return open("JSON lines", () => jsonLines(text));
  if (head[start] === "[") return open("JSON", () => jsonValues(text, start + 1, true));
  if (features) return open("GeoJSON", () => jsonValues(text, features.index + features[0].length, true));
  return open("JSON", () => jsonValues(text, start, false));
}
