import type { DateOrder } from "../read-options";
import { DAY } from "./clock";
import { splitIso } from "./iso-time";
import type { WallTime } from "./wall-time";
import { ZONE_ABBREVIATIONS } from "./zones";

const LONGEST_DATE = 80;
const ISO = /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d):(\d\d)(\.\d+)?(Z|[+-]\d\d:\d\d)?)?$/;
const DIGITS = /^(\d{4})(\d\d)(\d\d)(?:[T_ -]?(\d\d)(?:(\d\d)(?:(\d\d)([.,]\d+|\d{3})?)?)?)? ?(Z|[+-]\d\d:?\d\d)?$/i;
const MERIDIEM = String.raw`(?: ?([ap])\.? ?m\b\.?)`;
const OFFSET = String.raw`(?:utc|gmt)? ?[+-]\d\d?(?::?\d\d)?`;
const ZONE = String.raw`(?: ?(${OFFSET}|[a-z]+(?:/[\w+-]+){1,2}|(?:${ZONE_ABBREVIATIONS.join("|")})\b))?(?: ?[[(][^\])]*[\])]| (?:${ZONE_ABBREVIATIONS.join("|")})$)?`;
const CLOCK = String.raw`(\d\d?)(?:[:h](\d\d?)(?::(\d\d?)([.,]\d+|:\d{3})?)?|\.(\d\d)(?:\.(\d\d)([.,]\d+)?)?|(?= ?[ap]\.? ?m\b))`;
const TIME_OF_DAY = new RegExp(`^T?${CLOCK}${MERIDIEM}?${ZONE}$`, "i");
/** A clock with a colon or AM/PM can stand anywhere in a date; one with dots only at its end. */
const CLOCK_INSIDE = new RegExp(
  String.raw`(?:^|[ T_,:@-])(\d\d?(?:[:h]\d\d?(?::\d\d?(?:[.,]\d+|:\d{3})?)?(?![\d:])|(?= ?[ap]\.? ?m\b)|(?<=\d[ T]\d\d?)\.\d\d(?:\.\d\d(?:[.,]\d{3,})?)?(?![\d.]))${MERIDIEM}?${ZONE})(?= \d{4}$|$|(?<=^.{4,14}),? )`,
  "i",
);
/** Fortran pads with blanks: "05:20: 5". */
const BLANK_FOR_ZERO = /(?<=\d): (?=\d(?!\d))/g;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? |,? \(?(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\)?$/i;
const NUMERIC_DATE = /^(\d{1,4})([-/. ]) ?(\d\d?)\2 ?(\d{1,4})\.?$/;

/** English, German, French, Spanish, Italian, Portuguese and Dutch, without accents. Any unique start will do. */
const MONTHS = [
  "january januar janvier enero gennaio janeiro januari janner",
  "february februar fevrier febrero febbraio fevereiro februari",
  "march marz mars marzo marco maart mrz mrt",
  "april avril abril aprile",
  "may mai mayo maggio maio mei",
  "june juni juin junio giugno junho",
  "july juli juillet julio luglio julho",
  "august aout agosto augustus",
  "september septembre septiembre settembre setembro",
  "october oktober octobre octubre ottobre outubro",
  "november novembre noviembre novembro",
  "december dezember decembre diciembre dicembre dezembro",
].map((names) => names.split(" "));
const monthsByWord = new Map<string, number>();

/**
 * Reads a date, with or without a time of day, in any common spelling. `order` matters only where the text does not
 * settle it, as in 01/02/2024; without it such a date gives undefined. Two-digit years fall in 1941–2040.
 */
export function parseDate(text: string, order?: DateOrder): WallTime | undefined {
  if (text.length > LONGEST_DATE) return undefined;
  const iso = splitIso(text);
  if (iso && iso.hour < 24) {
    const time = clockTime(iso.hour, iso.minute, iso.second) + iso.microseconds / 1000;
    const wall = calendarDay(iso.year, iso.month, iso.day) + time;
    if (!Number.isNaN(wall)) return { wall, zone: iso.zone };
  }
  const standard = ISO.exec(text) ?? DIGITS.exec(text);
  if (standard) {
    const [, year, month, day, hour = 0, minute = 0, second = 0, fraction, zone] = standard;
    const wall = calendarDay(+year, +month, +day) + clockTime(+hour, +minute, +second, fraction);
    if (!Number.isNaN(wall) && (text[4] === "-" || (+year >= 1600 && +year <= 2200))) return { wall, zone };
  }
  const plain = text
    .normalize("NFKC")
    .replace(/\s+/g, " ")
    .replace(BLANK_FOR_ZERO, ":0")
    .replace(/[\u2010-\u2015\u2212]/g, "-")
    .replace(/(\d+)[年년] ?(\d+)[月월] ?(\d+)[日일] ?/, "$1-$2-$3 ")
    .replace(/^(\d{4})[-:](\d\d)[-:](\d\d)[- ](?=\d\d[.:])/, "$1-$2-$3 ")
    .replace(/ (\d\d:\d\d:\d\d) (\d{4}) ([+-]\d{4})$/, " $2 $1 $3")
    .replace(/ (?:at|um|à|-) | uhr$/gi, " ")
    .trim()
    .replace(WEEKDAY, "");
  const whole = parseDay(plain, order);
  if (!Number.isNaN(whole)) return { wall: whole };
  const clock = CLOCK_INSIDE.exec(plain);
  const time = clock && parseTimeOfDay(clock[1]);
  if (!time) return undefined;
  const rest = `${plain.slice(0, clock.index)}${plain.slice(clock.index + clock[0].length)}`;
  const wall = parseDay(rest.replace(/^[ ,]+|[ ,]+$/g, ""), order) + time.wall;
  return Number.isNaN(wall) ? undefined : { wall, zone: time.zone };
}

/** Reads "14:05", "2:05:09.5 PM" or "14:05+02:00". "24:00" is the end of the day. */
export function parseTimeOfDay(text: string): WallTime | undefined {
  const match =
    text.length <= LONGEST_DATE && TIME_OF_DAY.exec(text.replace(/\s+/g, " ").replace(BLANK_FOR_ZERO, ":0"));
  if (!match) return undefined;
  const meridiem = match[8]?.toLowerCase();
  let hour = Number(match[1]);
  if (meridiem === "a" && hour > 12) return undefined;
  if (meridiem && hour <= 12) hour = (hour % 12) + (meridiem === "p" ? 12 : 0);
  const wall = clockTime(hour, +(match[2] ?? match[5] ?? 0), +(match[3] ?? match[6] ?? 0), match[4] ?? match[7]);
  return Number.isNaN(wall) ? undefined : { wall, zone: match[9] };
}

let lastMonth = { year: 1970, month: 1, start: 0, days: 31 };

/** Milliseconds from 1970 to the start of a day; NaN if the calendar has no such day. */
export function calendarDay(year: number, month: number, day: number): number {
  if (!(month >= 1 && month <= 12 && day >= 1)) return Number.NaN;
  // Events come many to a month, and Date.UTC is slow.
  if (year !== lastMonth.year || month !== lastMonth.month) {
    // The calendar repeats every 400 years, and Date.UTC reads years below 100 as 19xx.
    const start = Date.UTC(year + 400, month - 1, 1);
    const days = (Date.UTC(year + 400, month, 1) - start) / DAY;
    lastMonth = { year, month, start: start - 146_097 * DAY, days };
  }
  return day >= lastMonth.days + 1 ? Number.NaN : lastMonth.start + (Math.trunc(day) - 1) * DAY;
}

/** As `calendarDay`, for a day counted from 1 January. */
export function dayOfYear(year: number, day: number): number {
  const start = calendarDay(year, 1, 1) + (day - 1) * DAY;
  return new Date(start).getUTCFullYear() === year ? start : Number.NaN;
}

/** As `calendarDay`, for the Monday of an ISO week. Week 1 is the one that holds 4 January. */
export function weekStart(year: number, week: number): number {
  const fourth = calendarDay(year, 1, 4);
  const monday = fourth + (7 * (week - 1) - ((new Date(fourth).getUTCDay() + 6) % 7)) * DAY;
  return week >= 1 && week <= 53 ? monday : Number.NaN;
}

/** Milliseconds since midnight; NaN if no clock shows this. A leap second runs into the next minute. */
export function clockTime(hour: number, minute: number, second: number, fraction?: string): number {
  const part = fraction ? Number(`0.${fraction.replace(/^\D/, "")}`) : 0;
  const time = ((hour * 60 + minute) * 60 + second) * 1000 + Math.round(part * 1e6) / 1000;
  return (hour < 24 && minute < 60 && second < 61 && time >= 0) || (hour === 24 && time === DAY) ? time : Number.NaN;
}

function parseDay(text: string, order: DateOrder | undefined): number {
  const numeric = NUMERIC_DATE.exec(text);
  if (numeric) {
    const [, first, , second, third] = numeric;
    if (first.length === 4) return third.length <= 2 ? dayOf(first, second, third) : Number.NaN;
    return inOrder(first, second, third, order);
  }
  const digits = /^(\d\d)(\d\d)(\d\d|(?:19|20)\d\d)$/.exec(text);
  if (digits && order) return inOrder(digits[1], digits[2], digits[3], order);
  if (/^(?:1[6-9]|2[01])\d{6}$/.test(text)) return dayOf(text.slice(0, 4), text.slice(4, 6), text.slice(6));
  const month = /^(\d{4})[-/](\d\d)$/.exec(text);
  if (month) return dayOf(month[1], month[2], "1");
  const week = /^(\d{4})[- ]?W(\d\d?)(?:-?([1-7]))?$/.exec(text);
  if (week) return weekStart(+week[1], +week[2]) + (Number(week[3] ?? 1) - 1) * DAY;
  const ordinal = /^(\d{4})-(\d{3})$/.exec(text);
  return ordinal ? dayOfYear(+ordinal[1], +ordinal[2]) : parseNamedMonth(text, order);
}

function inOrder(first: string, second: string, third: string, order: DateOrder | undefined): number {
  if (order === "day-first") return dayOf(third, second, first);
  if (order === "month-first") return dayOf(third, first, second);
  return order === "year-first" && third.length <= 2 ? dayOf(first, second, third) : Number.NaN;
}

function dayOf(year: string, month: string | number, day: string): number {
  if (day.length > 2 || (year.length !== 2 && year.length !== 4)) return Number.NaN;
  const century = year.length === 4 ? 0 : +year <= 40 ? 2000 : 1900;
  return calendarDay(century + +year, +month, +day);
}

function parseNamedMonth(text: string, order: DateOrder | undefined): number {
  const plain = text
    .toLowerCase()
    .normalize("NFD")
    .replace(/\p{M}|(?<=\d)(?:st|nd|rd|th|er)\b|\b(?:of|de)\b/gu, "");
  const words = plain.match(/[a-z]+/g) ?? [];
  const month = words.length === 1 && /^[a-z\d ,./'-]+$/.test(plain) ? monthOf(words[0]) : 0;
  const [first, second, third] = plain.match(/\d+/g) ?? [];
  if (month === 0 || first === undefined || third !== undefined) return Number.NaN;
  if (second === undefined) return first.length === 4 ? dayOf(first, month, "1") : Number.NaN;
  const isYearFirst = first.length === 4 || (order === "year-first" && second.length <= 2);
  return isYearFirst ? dayOf(first, month, second) : dayOf(second, month, first);
}

/** The month, from 1, that a word names; 0 if none. */
function monthOf(word: string): number {
  if (monthsByWord.size === 0) {
    for (const [index, names] of MONTHS.entries()) {
      for (const start of names.flatMap((name) => Array.from(name.slice(2), (_, end) => name.slice(0, end + 3)))) {
        monthsByWord.set(start, (monthsByWord.get(start) ?? index + 1) === index + 1 ? index + 1 : 0);
      }
    }
  }
  return monthsByWord.get(word) ?? 0;
}
