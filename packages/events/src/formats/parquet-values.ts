import { isUtf8 } from "node:buffer";
import type { ParquetParsers, SchemaElement } from "hyparquet";
import { POWERS_OF_TEN } from "../table/numbers";
import { formatTime } from "../time/clock";
import { GAPS, TIMES } from "./easytpp";

/** How one leaf column is decoded, so that no digit of an id and no zone of a time is lost. */
export interface ColumnReading {
  /** The column's description as the decoder is to see it. */
  element: SchemaElement;
  parsers: Partial<ParquetParsers>;
  /** Applied to each value that the decoder gives. */
  convert?(value: never): unknown;
}

const PER_MILLISECOND = { MILLIS: 1n, MICROS: 1000n, NANOS: 1_000_000n };
const MOST_SCALE = 400;

export function readingOf(element: SchemaElement, path: string[]): ColumnReading {
  const { type, logical_type: logical, converted_type: converted } = element;
  // INT96 has no flag for this, but its writers (Spark, Hive and Arrow) store instants.
  const isUtc = logical?.type === "TIMESTAMP" ? logical.isAdjustedToUTC : true;
  const stamp = (value: bigint, unit: bigint): string | undefined => timeText(value, unit)?.concat(isUtc ? "Z" : "");
  const parsers: Partial<ParquetParsers> = {
    timestampFromMilliseconds: (value) => stamp(value, PER_MILLISECOND.MILLIS),
    timestampFromMicroseconds: (value) => stamp(value, PER_MILLISECOND.MICROS),
    timestampFromNanoseconds: (value) => stamp(value, PER_MILLISECOND.NANOS),
    dateFromDays: (days) => String(formatTime(days, { kind: "date", unit: "day" })).replace(/T.*/, ""),
  };
  if (converted === "DECIMAL" || logical?.type === "DECIMAL") {
    const scale = logical?.type === "DECIMAL" ? logical.scale : (element.scale ?? 0);
    if (!(scale >= 0 && scale <= MOST_SCALE)) throw new Error("a decimal has an impossible scale");
    // Seen as plain whole numbers or bytes, decimals are not rounded to floats.
    return {
      element: { ...element, converted_type: undefined, logical_type: undefined },
      parsers: { ...parsers, stringFromBytes: (bytes) => bytes },
      convert: (unscaled: number | bigint | Uint8Array) => decimalOf(unscaled, scale),
    };
  }
  const unit = logical?.type === "TIME" ? logical.unit : /^TIME_(MILLIS|MICROS)$/.exec(converted ?? "")?.[1];
  if (unit) {
    const perMillisecond = PER_MILLISECOND[unit as keyof typeof PER_MILLISECOND];
    return { element, parsers, convert: (time: number | bigint) => timeText(BigInt(time), perMillisecond)?.slice(11) };
  }
  // EasyTPP's two time fields are compared with a tolerance that depends on their being 32-bit floats.
  if (type === "FLOAT" && path[0] !== TIMES && path[0] !== GAPS) return { element, parsers, convert: shortestDecimal };
  if (logical || converted) return { element, parsers };
  if (type === "FIXED_LEN_BYTE_ARRAY") return { element, parsers, convert: binaryText };
  return { element, parsers: { ...parsers, stringFromBytes: (bytes) => bytes && binaryText(bytes) } };
}

/** ISO text with no zone. */
function timeText(value: bigint | undefined, perMillisecond: bigint): string | undefined {
  if (typeof value !== "bigint") return undefined;
  const milliseconds = Number(value / perMillisecond) + Number(value % perMillisecond) / Number(perMillisecond);
  return String(formatTime(milliseconds, { kind: "date", unit: "millisecond" })).replace(/Z$/, "");
}

/** A number where a float holds all its digits, and otherwise those digits as text. */
function decimalOf(stored: number | bigint | Uint8Array, scale: number): number | string {
  const unscaled =
    stored instanceof Uint8Array
      ? BigInt.asIntN(8 * stored.length, BigInt(`0x0${Buffer.from(stored).toString("hex")}`))
      : BigInt(stored);
  const digits = String(unscaled < 0n ? -unscaled : unscaled).padStart(scale + 1, "0");
  const whole = digits.slice(0, digits.length - scale);
  const fraction = digits.slice(whole.length).replace(/0+$/, "");
  const text = `${unscaled < 0n ? "-" : ""}${whole}${fraction && `.${fraction}`}`;
  return (whole + fraction).replace(/^0+/, "").length <= 15 ? Number(text) : text;
}

/** The number that was meant by a 32-bit float: 2.3, and not 2.299999952316284. */
function shortestDecimal(value: number): number {
  if (Number.isInteger(value) || !Number.isFinite(value)) return value;
  const exponent = Math.floor(Math.log10(Math.abs(value)));
  // Every decimal of up to six digits survives the trip through a float, and nine digits tell any two floats apart.
  for (let digits = 6; digits <= 9; digits++) {
    const scale = POWERS_OF_TEN[digits - 1 - exponent];
    const rounded = scale ? Math.round(value * scale) / scale : Number(value.toPrecision(digits));
    if (Math.fround(rounded) === value) return rounded;
  }
  return value;
}

/** Bytes with no declared meaning: text if they are text, as older writers store it, and otherwise hexadecimal. */
function binaryText(bytes: Uint8Array): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const isText = isUtf8(buffer) && buffer.every((byte) => byte >= 0x20 || byte === 9 || byte === 10 || byte === 13);
  return isText ? buffer.toString() : `0x${buffer.toString("hex")}`;
}
