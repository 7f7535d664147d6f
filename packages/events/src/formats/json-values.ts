import { InputError } from "@aftershock/base";
import { LIMITS } from "../limits";
import { damaged } from "./bytes";
import { FENCE } from "./lines";
import { type RecordBatch, Unreadable } from "./records";
import type { Text } from "./text-encoding";

/** Strings, to be left alone, or what programs write although JSON has no place for it or would round it. */
const IRREGULAR = /"(?:[^"\\]|\\.?)*(?:"|$)|-?\b(?:NaN|Infinity)\b|,(?=\s*[\]}])|(?<![\d.eE+-])-?\d{16,}(?![\d.eE])/gs;

/** Parses one value. NaN and trailing commas are allowed, and whole numbers too long for a float become text. */
export function parseJson(text: string): unknown {
  if (!/[:,[]\s?-?\d{16}/.test(text)) {
    try {
      return JSON.parse(text);
    } catch {
      // It may only be irregular.
    }
  }
  const repair = (found: string): string => {
    if (found[0] === '"') return found;
    return found === "," ? "" : /\d/.test(found) ? `"${found}"` : "null";
  };
  try {
    return JSON.parse(text.replace(IRREGULAR, repair));
  } catch (error) {
    return new Unreadable(`this is not valid JSON (${(error as Error).message.slice(0, 120)})`);
  }
}

/** One value a line. A bad line spoils only itself. */
export async function* jsonLines(text: Text): AsyncIterable<RecordBatch> {
  let held = "";
  let line = 0;
  const parse = (lines: string[]): RecordBatch => {
    const batch: RecordBatch = { records: [], lines: [] };
    for (const content of lines) {
      const trimmed = content.trim();
      line++;
      if (/^(?:$|#|\/\/|```)/.test(trimmed)) continue;
      batch.records.push(parseJson(trimmed.endsWith(",") ? trimmed.slice(0, -1) : trimmed));
      batch.lines.push(line);
    }
    return batch;
  };
  for await (const piece of text.pieces()) {
    const lines = piece.split("\n");
    lines[0] = held + lines[0];
    held = lines.pop() ?? "";
    if (held.length > LIMITS.recordLength) throw tooLong(text.name, line + lines.length + 1);
    yield parse(lines);
  }
  yield parse([held]);
}

/**
 * The values that follow one another from character `from` on, however they are spread over lines: with `inArray`
 * the elements of the array that opens just before it, and otherwise whole documents.
 */
export async function* jsonValues(text: Text, from: number, inArray: boolean): AsyncIterable<RecordBatch> {
  let skip = from;
  let line = 1;
  let firstLine = 1;
  let depth = 0;
  let held = "";
  let isOpen = false;
  let inString = false;
  let isEscaped = false;
  let isClosed = false;
  let after = "";
  for await (const piece of text.pieces()) {
    const batch: RecordBatch = { records: [], lines: [] };
    let start = 0;
    const finish = (end: number): void => {
      const value = held + piece.slice(start, end);
      if (value !== FENCE) {
        batch.records.push(parseJson(value));
        batch.lines.push(firstLine);
      }
      [held, isOpen] = ["", false];
    };
    let at = 0;
    for (; at < piece.length && !isClosed; at++) {
      const character = piece[at];
      if (character === "\n") line++;
      if (skip > 0) skip--;
      else if (inString) {
        inString = isEscaped || character !== '"';
        isEscaped = !isEscaped && character === "\\";
      } else if (depth === 0 && (character === "," || character === "]" || character <= " ")) {
        if (isOpen) finish(at);
        isClosed = inArray && character === "]";
      } else {
        if (!isOpen) [isOpen, start, firstLine] = [true, at, line];
        if (character === '"') inString = true;
        else if (character === "{" || character === "[") depth++;
        else if (depth > 0 && (character === "}" || character === "]") && --depth === 0) finish(at + 1);
        if (depth > LIMITS.depth) {
          throw new InputError(
            `${text.name}, line ${line}: the JSON is nested deeper than the limit of ${LIMITS.depth} levels.`,
          );
        }
      }
    }
    if (isOpen) held += piece.slice(start);
    if (held.length > LIMITS.recordLength) throw tooLong(text.name, firstLine);
    if (isClosed && after.length < 1e6) after += piece.slice(at).trim();
    yield batch;
  }
  if (depth > 0 || inString || (inArray && !isClosed))
    throw damaged(text.name, `its JSON is cut short at line ${line}`);
  if (isOpen && held !== FENCE) yield { records: [parseJson(held)], lines: [firstLine] };
  if (/^[[{]|"features"/.test(after)) {
    throw new InputError(`${text.name}, line ${line}: more JSON follows the list of events. Keep one list in a file.`);
  }
}

function tooLong(name: string, line: number): InputError {
  return new InputError(
    `${name}, line ${line}: one JSON value is longer than the limit of ${LIMITS.recordLength / 2 ** 20} MiB. Write one event or sequence a line.`,
  );
}
