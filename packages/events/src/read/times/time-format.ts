import { quoted } from "@aftershock/base";
import type { TimeFormat } from "../../read-options";
import { dateText, parseAnyDate } from "../../table/cell-kinds";
import { wordsOf } from "../../table/column-names";
import { parseAnyNumber } from "../../table/numbers";
import type { Findings } from "../../table/table";
import { parseDate } from "../../time/date-text";
import { findUnixFormat, type UnixFormat } from "../../time/numeric-dates";
import { type Sample, spaced } from "../sample";
import { namesADate } from "./time-names";

const UNIX_NAMES: Record<UnixFormat, string> = {
  "unix-s": "seconds",
  "unix-ms": "milliseconds",
  "unix-us": "microseconds",
  "unix-ns": "nanoseconds",
};

/** As Excel numbers them. */
const YEAR_1970 = 25_569;
const YEAR_2000 = 36_526;
const YEAR_2040 = 51_136;

function within(least: number, bound: number): (value: number) => boolean {
  return (value) => value >= least && value < bound;
}

/** Bare digits with the leading zero that a spreadsheet drops from 01022024. */
export function paddedDigits(text: string): string {
  return (text.length === 5 || text.length === 7) && /^\d+$/.test(text) ? `0${text}` : text;
}

/** What a column of numbers means, from their range and its name. Where that is a judgement, a warning says so. */
export function findTimeFormat(sample: Sample, column: number, findings: Findings): TimeFormat {
  if (sample.kind(column) !== "number") return "date";
  const name = sample.table.header[column];
  const words = wordsOf(name).join(" ");
  const cells = sample.cells(column).filter((cell) => !Number.isNaN(parseAnyNumber(cell)));
  const values = cells.map(parseAnyNumber);
  const shareOf = (holds: (value: number) => boolean): number => values.filter(holds).length / values.length;
  const decide = (format: TimeFormat, reading: string): TimeFormat => {
    findings.warn(
      `The numbers in ${quoted(name)} were read as ${reading}. Pass --time-format number to keep them as they are.`,
    );
    return format;
  };
  const isDated = namesADate(name);
  const texts = spaced(cells, 500).map(dateText);
  const dateShare = (isDate: (text: string) => unknown): number => texts.filter(isDate).length / texts.length;
  const isYearFirst = (text: string): unknown => /^(?:1[89]|20|21)\d{6}/.test(text) && parseDate(text);
  const isInSomeOrder = (text: string): unknown => /^\d{6,8}$/.test(text) && parseAnyDate(paddedDigits(text));
  if (dateShare(isYearFirst) > (isDated ? 0.5 : 0.9) || (isDated && dateShare(isInSomeOrder) > 0.9)) {
    return isDated ? "date" : decide("date", "the digits of dates");
  }
  if (/\b(?:elapsed|since|offset|relative|sample|samples|tick|ticks|frame|spike)\b/.test(words) && !/epoch/.test(words))
    return "number";

  const middle = values.toSorted((left, right) => left - right)[values.length >> 1];
  const unix = findUnixFormat(middle);
  const unixShare = shareOf((value) => findUnixFormat(value) !== undefined);
  const isStamp = isDated || /timestamp|unix|epoch|\bts\b/.test(words) || sample.table.format === "GeoJSON";
  // A stopwatch passes through the same range, but starts far below it.
  const isAlone = shareOf((value) => value > 0 && value < middle / 10) === 0;
  if (unix && (unixShare === 1 || (unixShare >= 0.6 && isAlone) || (unixShare >= 0.9 && isStamp))) {
    return isStamp && unix !== "unix-ns"
      ? unix
      : decide(unix, `Unix ${UNIX_NAMES[unix]}${unix === "unix-ns" ? ", to the microsecond" : ""}`);
  }
  if (/unix|posix/.test(words)) return decide("unix-s", "Unix seconds");
  if (/\b(?:s|ms|us|sec|secs|seconds|min|minutes|hours|julian|jd|mjd)\b/.test(words)) return "number";
  const isSerial =
    /excel|serial/.test(words) || (isDated && !/\bday\b/.test(words) && shareOf(within(10_000, 80_000)) > 0.9);
  // Seconds since midnight share this range, but their fractions are not whole seconds of a day.
  const isWholeSeconds = (value: number): boolean => Math.abs(value * 86_400 - Math.round(value * 86_400)) < 0.05;
  const isRecent =
    shareOf(within(YEAR_2000, YEAR_2040)) === 1 && shareOf(isWholeSeconds) === 1 && sample.table.hasHeader;
  const couldBe = shareOf(within(YEAR_1970, YEAR_2040)) === 1;
  if (isSerial || isRecent || (isStamp && couldBe)) return decide("excel", "Excel's day numbers");
  if (couldBe) {
    findings.warn(
      `The times in ${quoted(name)} were read as plain numbers, but lie where Excel's day numbers do. If they are dates, pass --time-format excel.`,
    );
  }
  return "number";
}
