import type { ReadOptions } from "../read-options";
import { type Cell, cellText } from "./table";

export type Decimal = NonNullable<ReadOptions["decimal"]>;

const MINUS = 45;
const POINT = 46;
const ZERO = 48;
/** Those that a float holds exactly. */
export const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const SPELLINGS: Record<Decimal, RegExp> = {
  point: /^[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:[, ']\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d*)?|\.\d+)(?:[eEdD][+-]?\d+)?$/,
  comma: /^[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:[. ']\d{3})+)(?:,\d+)?|,\d+)(?:[eE][+-]?\d+)?$/,
};
const MISSING = /^(?:|na|n\/a|n\.a\.|#n\/a|<na>|nan|nat|null|\(null\)|none|nil|unknown|missing|\\n|[-–—?.]|--)$/i;

/** Whether a cell that should hold a number or a time says that there is none. Marks are never tested with this. */
export function isMissing(cell: Cell): boolean {
  return typeof cell === "number" ? Number.isNaN(cell) : MISSING.test(cellText(cell));
}

/** A finite number written with this decimal sign, perhaps with thousands set apart; otherwise NaN. */
export function parseNumber(cell: Cell, decimal: Decimal): number {
  let value = typeof cell === "string" && decimal === "point" ? parseShortDecimal(cell) : Number.NaN;
  if (!Number.isNaN(value)) return value;
  if (typeof cell === "number") value = cell;
  else if (decimal === "point" && cell && PLAIN.test(cell)) value = Number(cell);
  else {
    const text = cellText(cell)
      .normalize("NFKC")
      .replace(/[\u2212\u2013]/g, "-")
      .replaceAll("’", "'")
      .replace(/^'|'$/g, "");
    if (text.length <= 400 && SPELLINGS[decimal].test(text)) {
      const digits = decimal === "point" ? text.replace(/[, ']/g, "") : text.replace(/[. ']/g, "").replace(",", ".");
      value = Number(digits.replace(/d/i, "e"));
    }
  }
  return Number.isFinite(value) ? value : Number.NaN;
}

/**
 * Up to 15 digits with a point and a minus, which is what most cells hold; otherwise NaN. The digits and the power of
 * ten are both exact in a float, so their quotient is the nearest float to the number.
 */
function parseShortDecimal(text: string): number {
  const { length } = text;
  const start = length > 0 && text.charCodeAt(0) === MINUS ? 1 : 0;
  let digits = 0;
  let point = -1;
  for (let index = start; index < length; index++) {
    const code = text.charCodeAt(index);
    if (code >= ZERO && code <= ZERO + 9) digits = 10 * digits + (code - ZERO);
    else if (code === POINT && point < 0) point = index;
    else return Number.NaN;
  }
  const count = length - start - (point < 0 ? 0 : 1);
  if (count === 0 || count > 15) return Number.NaN;
  return (start === 1 ? -digits : digits) / POWERS_OF_TEN[point < 0 ? 0 : length - point - 1];
}

/** A number with either decimal sign, for telling what a column holds. */
export function parseAnyNumber(cell: Cell): number {
  const value = parseNumber(cell, "point");
  return Number.isNaN(value) ? parseNumber(cell, "comma") : value;
}

/** The decimal sign that most cells are proof of, as "1,5" and "1,234.5" are and "1,234" is not. */
export function findDecimal(cells: Cell[]): Decimal | undefined {
  let lead = 0;
  for (const cell of cells) {
    if (typeof cell !== "string" || !/[.,]/.test(cell)) continue;
    lead += Number(Number.isNaN(parseNumber(cell, "comma"))) - Number(Number.isNaN(parseNumber(cell, "point")));
  }
  return lead === 0 ? undefined : lead > 0 ? "point" : "comma";
}

/** Reads one column's numbers. With no decimal sign known, the first cell that proves one settles it. */
export class NumberColumn {
  constructor(public decimal: Decimal | undefined) {}

  /** NaN if the cell is no number, or could be either of two. A lone point, as in 1.234, is a decimal point. */
  read(cell: Cell): number {
    if (this.decimal) return parseNumber(cell, this.decimal);
    if (typeof cell !== "string" || !/[.,]/.test(cell)) return parseNumber(cell, "point");
    this.decimal = findDecimal([cell]);
    if (!this.decimal && cell.includes(",")) return Number.NaN;
    return parseNumber(cell, this.decimal ?? "point");
  }

  /** Why `read` gave NaN, to follow the cell and its column in a message. */
  explain(cell: Cell): string {
    if (Number.isNaN(parseAnyNumber(cell))) return "is not a number";
    if (this.decimal) return `is not written with a decimal ${this.decimal} as the rest are (see --decimal)`;
    return "has a comma that may mark decimals (--decimal comma) or thousands (--decimal point)";
  }
}

const ANGLE = /^([NSEW])? ?([+-]?)([\d.,]+) ?[°º]? ?(?:([\d.,]+) ?['′] ?(?:([\d.,]+) ?["″])?)? ?([NSEW])?$/i;

/** Degrees written as "33.5", "33,5°", "116.2 W" or "S 12°30'15""; otherwise NaN. No angle has thousands to set apart. */
export function parseAngle(cell: Cell): number {
  const short = typeof cell === "string" ? parseShortDecimal(cell) : Number.NaN;
  if (!Number.isNaN(short)) return short;
  if (typeof cell !== "string" || PLAIN.test(cell)) return parseNumber(cell, "point");
  const read = (text: string): number => parseNumber(text.replace(",", "."), "point");
  const text = cellText(cell);
  const plain = read(text);
  if (!Number.isNaN(plain)) return plain;
  const [, before, sign, degrees = "", minutes = "0", seconds = "0", after] =
    (text.length < 40 && ANGLE.exec(text)) || [];
  const size = read(degrees) + read(minutes) / 60 + read(seconds) / 3600;
  return sign === "-" || /[SW]/i.test(before ?? after ?? "") ? -size : size;
}
