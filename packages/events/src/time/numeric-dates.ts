import type { TimeFormat } from "../read-options";
import { DAY } from "./clock";

/** How many of each Unix unit make a second. */
export const UNIX_UNITS = { "unix-s": 1, "unix-ms": 1e3, "unix-us": 1e6, "unix-ns": 1e9 } as const;
export type UnixFormat = keyof typeof UNIX_UNITS;

const UNIX_FORMATS = Object.keys(UNIX_UNITS) as UnixFormat[];

export function isUnixFormat(format: TimeFormat | undefined): format is UnixFormat {
  return format !== undefined && format in UNIX_UNITS;
}

/** The one Unix unit in which a number falls between 1973 and 2103, if any. */
export function findUnixFormat(value: number): UnixFormat | undefined {
  return UNIX_FORMATS.find((format) => value >= 1e8 * UNIX_UNITS[format] && value <= 4.2e9 * UNIX_UNITS[format]);
}

export function fromUnix(value: number, format: UnixFormat): number {
  return format === "unix-s" ? value * 1000 : value / (UNIX_UNITS[format] / 1000);
}

/** The wall time of a spreadsheet's day number, to the millisecond. Days before March 1900 count a 29 February. */
export function fromExcelSerial(serial: number, from1904 = false): number {
  return Math.round((serial - (from1904 ? 24_107 : serial < 60 ? 25_568 : 25_569)) * DAY);
}

/** Rounds milliseconds to the microsecond, so that one instant is one number however it was written. */
export function toMicrosecond(milliseconds: number): number {
  const whole = Math.floor(milliseconds);
  return whole + Math.round((milliseconds - whole) * 1000) / 1000;
}
