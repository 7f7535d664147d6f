const ZERO = 48;
const MOST_FRACTION_DIGITS = 15;

/** The fields of a timestamp such as 2024-03-25T14:05:09.5Z, not yet checked against the calendar. */
export interface IsoFields {
  year: number;
  month: number;
  day: number;
  hour: number;
  minute: number;
  second: number;
  /** Of a second, in whole microseconds. */
  microseconds: number;
  zone?: string;
}

/**
 * Splits an ISO 8601 timestamp that has seconds. Most large files hold nothing else, so this goes by character codes:
 * a pattern, with a string for each field, takes several times as long.
 */
export function splitIso(text: string): IsoFields | undefined {
  const isLaidOut =
    text[4] === "-" &&
    text[7] === "-" &&
    (text[10] === "T" || text[10] === " ") &&
    text[13] === ":" &&
    text[16] === ":";
  if (!isLaidOut) return undefined;
  let end = 19;
  let microseconds = 0;
  if (text[end] === ".") {
    let digits = 0;
    let scale = 1;
    for (end++; digitAt(text, end) >= 0; end++) {
      digits = 10 * digits + digitAt(text, end);
      scale *= 10;
    }
    if (end === 20 || end > 20 + MOST_FRACTION_DIGITS) return undefined;
    microseconds = Math.round((digits / scale) * 1e6);
  }
  const zone = end < text.length ? text.slice(end) : undefined;
  if (zone !== undefined && zone !== "Z" && !/^[+-]\d\d:?\d\d$/.test(zone)) return undefined;
  const year = 100 * pairAt(text, 0) + pairAt(text, 2);
  const month = pairAt(text, 5);
  const day = pairAt(text, 8);
  const hour = pairAt(text, 11);
  const minute = pairAt(text, 14);
  const second = pairAt(text, 17);
  if (Number.isNaN(year + month + day + hour + minute + second)) return undefined;
  return { year, month, day, hour, minute, second, microseconds, zone };
}

/** -1 where there is no digit. */
function digitAt(text: string, index: number): number {
  const digit = index < text.length ? text.charCodeAt(index) - ZERO : -1;
  return digit >= 0 && digit <= 9 ? digit : -1;
}

function pairAt(text: string, index: number): number {
  const tens = digitAt(text, index);
  const ones = digitAt(text, index + 1);
  return tens < 0 || ones < 0 ? Number.NaN : 10 * tens + ones;
}
