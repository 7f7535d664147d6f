import { COLUMN_ROLES } from "../../read-options";
import { splitWords, type TextFile } from "../lines";
import { type Entry, entryIn, leadingEntry } from "./entries";
import { STAMP_STYLES, type StampStyle } from "./stamps";

/** How a log's entries begin, and those among its first lines. */
export interface LogShape {
  style: StampStyle;
  entryOf(line: string): Entry | undefined;
  entries: Entry[];
}

const SURVEYED_LINES = 400;
const WORD = /"[^"]*"|\S+/g;
const ALIGNED_CELL = /\S+(?: \S+)*/g;
/** Only logs put their stamps in brackets, or write their milliseconds after a comma. */
const LOGGED_STAMP = /^[[<]|^[^,]*\d:\d\d:\d\d,\d{3}[ \]]/;
const COMMIT_HASH = /^[\da-f]{7,64} +(?:- )?$/;

export function mostly<Item>(items: Item[], holds: (item: Item) => unknown): boolean {
  return items.length > 0 && items.filter(holds).length >= 0.8 * items.length;
}

export function commitHash({ before }: Entry): string | undefined {
  return COMMIT_HASH.test(before) ? splitWords(before)[0] : undefined;
}

/** The one word before a stamp: a machine, a container or a process. */
export function sourceBefore({ before }: Entry): string | undefined {
  return /^([^\s[]{1,60}?):? +(?:[|-] +)?\[?$/.exec(before)?.[1];
}

/** The shape of a log; undefined if the file has no stamps, or is better read as a table with a column of them. */
export function recogniseLog({ head, options }: TextFile): LogShape | undefined {
  const lines = head.filter((line) => !line.startsWith("#"));
  const hasHeader = !/\d/.test(lines[0] ?? "") && areRegular(lines.slice(0, SURVEYED_LINES), ["\t", ";", "|", ","]);
  if (hasHeader && options.inputFormat !== "log") return undefined;
  const shape = findShape(lines.slice(0, SURVEYED_LINES));
  if (!shape || options.inputFormat === "log") return shape;
  // Whoever numbers the columns means those between the spaces. The time is the first of a log's own, too.
  const numbersColumns = COLUMN_ROLES.some(
    (role) => /^(?:column )?\d+(?:[+,]|$)/.test(options[role] ?? "") && !(role === "time" && options.time === "1"),
  );
  const hasMessages =
    mostly(shape.entries, ({ after }) => /^(?:[\]":]|,? +|\t)\s*\S/.test(after)) &&
    shape.entries.some(({ after }) => /\p{L}{2}/u.test(after.replace(/\b(?:UTC|[AP]M)\b/g, "")));
  return hasMessages && !numbersColumns && !isTableOfTimes(lines, shape) ? shape : undefined;
}

function isTableOfTimes(lines: string[], { style, entries, entryOf }: LogShape): boolean {
  const hasLevels = mostly(entries, ({ level }) => level);
  const surveyed = lines.slice(0, SURVEYED_LINES);
  const rows = lines.slice(lines.findIndex(entryOf));
  const hasHeading = rows.length < lines.length;
  if (hasHeading && areRegular(lines, ["\t", ";", "|", ","])) return true;
  if (hasHeading && !hasLevels && 2 * entries.length < surveyed.length) return true;
  if (!style.isCommon || mostly(surveyed.filter(entryOf), (line) => LOGGED_STAMP.test(line))) return false;
  if (areRegular(rows, ["\t", ";", "|"]) && !mostly(entries, ({ before }) => before.endsWith("  | "))) return true;
  if (hasLevels) {
    const isPunctuated = mostly(entries, ({ before, after }) => /\[| - |=/.test(before + after.slice(0, 40)));
    return areRegular(rows, [WORD]) && (hasHeading || !isPunctuated);
  }
  if (hasHeading) return true;
  if (mostly(entries, commitHash)) return false;
  // A catalogue may end each line with a place's name in several words.
  if (mostly(entries, ({ after }) => /^,?\s+-?\d+\.\d+(?:\s|$)/.test(after))) return true;
  if (mostly(entries, ({ after }) => after[0] === ",") && areRegular(rows, [","])) return true;
  const hasColumns = mostly(entries, ({ after }) => /\S {2}/.test(after));
  return areRegular(rows, hasColumns ? [WORD, ALIGNED_CELL] : [WORD]);
}

/** The style that begins the most entries, with the stamp at the start of the line or after a level or a name. */
function findShape(lines: string[]): LogShape | undefined {
  const shapes = STAMP_STYLES.flatMap((style) => {
    const found = lines.map((line) => entryIn(line, style)).filter((entry) => entry !== undefined);
    const leading = found.filter(({ before }) => before === "");
    const inner = found.filter(isInnerEntry);
    if (leading.length >= inner.length) {
      return [{ style, entries: leading, entryOf: (line: string) => leadingEntry(line, style) }];
    }
    const entryOf = (line: string): Entry | undefined => {
      const entry = entryIn(line, style);
      return entry && (entry.before === "" || isInnerEntry(entry)) ? entry : undefined;
    };
    return [{ style, entries: inner, entryOf }];
  });
  const best = shapes.reduce((leader, shape) => (shape.entries.length > leader.entries.length ? shape : leader));
  return best.entries.length >= Math.min(2, Math.max(1, lines.length)) ? best : undefined;
}

/** Whether a stamp inside a line begins an entry, as opposed to being quoted in one or being a cell of a table. */
function isInnerEntry(entry: Entry): boolean {
  const { before, level } = entry;
  if (/^\s|[\t;]|,\S/.test(before)) return false;
  return level !== undefined || sourceBefore(entry) !== undefined;
}

/** Whether one of the delimiters, or patterns of cells, gives nearly every line the same number of cells. */
function areRegular(lines: string[], delimiters: (string | RegExp)[]): boolean {
  return delimiters.some((delimiter) => {
    const widths = lines.map((line) =>
      typeof delimiter === "string"
        ? line.replace(/"[^"]*"/g, "").split(delimiter).length
        : (line.match(delimiter)?.length ?? 0),
    );
    const usual = widths.toSorted((left, right) => left - right)[widths.length >> 1];
    return usual > 1 && widths.filter((width) => width === usual).length >= 0.97 * widths.length;
  });
}
