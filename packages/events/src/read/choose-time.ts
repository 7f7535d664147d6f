import { InputError, listNames, quoted } from "@aftershock/base";
import type { ReadOptions } from "../read-options";
import { dateText, parseAnyDate } from "../table/cell-kinds";
import { findColumn, keyOf, nameScore, requireColumn, WORD_SCORE, wordsOf } from "../table/column-names";
import type { Findings } from "../table/table";
import { DAY, findTimeUnit } from "../time/clock";
import { type Sample, spaced } from "./sample";

/** Where an event's time is found: in one column, as a date and a time of day, or as year, month, day and so on. */
export type TimeColumns = { time: number; date?: number } | { parts: number[] };

const PART_NAMES = [
  /^(?:year|yr|yyyy|iyear)$/,
  /^(?:month|mo|mon|mm|imonth)$/,
  /^(?:day|dy|dd|iday)$/,
  /^(?:hour|hr|hh)$/,
  /^(?:minute|min|mi|mn)$/,
  /^(?:second|sec|ss|seconds)$/,
];
const NAMES_A_DATE = /date|datum|fecha|\bday\b|\bdata\b|\btag\b|\bjour\b|ymd|yymmdd|дата|日期/;
const NAMES_A_CLOCK = /^(?:hour|hr|hh|hhmm|hhmmss|hrmn|clock|tod|timeofday)$/;

export function namesADate(name: string): boolean {
  return NAMES_A_DATE.test(
    wordsOf(name)
      .join(" ")
      .replace(/update|candidate|validate/g, ""),
  );
}

export function chooseTime(sample: Sample, options: ReadOptions, findings: Findings): TimeColumns {
  const { table } = sample;
  const date =
    options.date === undefined || options.date === "none" ? undefined : requireColumn(table, options.date, "--date");
  if (options.time !== undefined && findColumn(table.header, options.time) === undefined && /[,+]/.test(options.time)) {
    const parts = options.time.split(/[,+]/).map((name) => requireColumn(table, name.trim(), "--time"));
    return parts.length === 2 ? { date: parts[0], time: parts[1] } : { parts };
  }
  const given = options.time === undefined ? undefined : requireColumn(table, options.time, "--time");
  if (given !== undefined && date !== undefined && given !== date) return { time: given, date };
  const parts = given === undefined && date === undefined ? findParts(sample) : undefined;
  if (parts) return { parts };
  const time = given ?? date ?? byName(sample, findings) ?? byContent(sample, findings);
  if (options.date === "none" || options.timeFormat === "number") return { time };
  const partner = (accept: (column: number) => boolean): number | undefined =>
    sample.columns
      .filter((column) => column !== time && accept(column))
      .sort((left, right) => kinship(sample, time, right) - kinship(sample, time, left))[0];
  if (holdsDays(sample, time)) {
    // A user who names the date column as the time wants the days alone.
    const clock = given === undefined ? partner((column) => holdsClockTimes(sample, column)) : undefined;
    return clock === undefined ? { time } : { date: time, time: clock };
  }
  if (sample.kind(time) === "date" && !holdsClockTimes(sample, time)) return { time };
  const day = partner((column) => holdsDays(sample, column));
  if (day !== undefined && holdsClockTimes(sample, time)) return { time, date: day };
  if (day !== undefined && given === undefined && sample.numbers(time).every((value) => value < 1e8)) {
    const [timeName, dayName] = [time, day].map((column) => quoted(table.header[column]));
    findings.warn(
      `${timeName} does not hold times of day, so it was read alone, without the dates in ${dayName}. Pass --time ${dayName} to use those.`,
    );
  }
  return { time };
}

/** How well a date column and a clock column go together: by shared words, as "DATE OCC" and "TIME OCC", then by nearness. */
function kinship({ table: { header } }: Sample, column: number, other: number): number {
  const rest = (name: string): string => keyOf(name).replace(/date|time/g, "");
  return (
    Number(rest(header[column]) === rest(header[other])) * 1e4 +
    nameScore(header[other], "time") -
    Math.abs(column - other)
  );
}

function mostly<Item>(items: Item[], holds: (item: Item) => boolean): boolean {
  const some = spaced(items, 200);
  const failures = some.filter((item) => !holds(item)).length;
  return failures < some.length - failures && failures <= Math.max(1, 0.1 * some.length);
}

/** Whether a column holds dates with no time of day: as text, as bare digits, or as a spreadsheet's day numbers. */
function holdsDays(sample: Sample, column: number): boolean {
  const kind = sample.kind(column);
  if (kind === "date") return sample.cells(column).every((cell) => (parseAnyDate(cell)?.wall ?? 0) % DAY === 0);
  if (kind !== "number" || (sample.table.hasHeader && !namesADate(sample.table.header[column]))) return false;
  const isSerial = (text: string): boolean => sample.table.hasHeader && /^[1-7]\d{4}(?:\.0*)?$/.test(text);
  const isDigits = (text: string): boolean =>
    (sample.table.hasHeader ? /^\d{6,8}$/ : /^\d{8}$/).test(text) &&
    parseAnyDate(text.padStart(text.length + (text.length % 2), "0")) !== undefined;
  return mostly(sample.cells(column).map(dateText), (text) => isSerial(text) || isDigits(text));
}

/** Whether a column holds times of day: as text, as bare digits such as 930, or as fractions of a day. */
function holdsClockTimes(sample: Sample, column: number): boolean {
  const name = sample.table.header[column];
  const isNamed = nameScore(name, "time") > 0 || NAMES_A_CLOCK.test(keyOf(name));
  const kind = sample.kind(column);
  if (kind === "clock") return isNamed || !/duration|elapsed|length|delay|wait/i.test(name);
  // Access and Excel give a time of day the date 1899-12-30, or one next to it.
  if (kind === "date")
    return sample.cells(column).every((cell) => Math.abs((parseAnyDate(cell)?.wall ?? 0) / DAY + 25_568) < 2);
  if (kind !== "number") return false;
  if (!isNamed)
    return (
      !sample.table.hasHeader &&
      mostly(sample.cells(column), (cell) => /^[0-2]\d[0-5]\d(?:[0-5]\d)?$/.test(dateText(cell)))
    );
  const values = sample.numbers(column);
  const isDigits = (value: number): boolean =>
    value >= 0 && value <= 240_000 && value % 100 < 60 && Math.floor(value / 100) % 100 < 60;
  const hasSeconds = values.some((value) => value > 2400);
  return (
    values.every((value) => value >= 0 && value < 1) ||
    mostly(values, (value) => isDigits(value) && (hasSeconds || Number.isInteger(value)))
  );
}

/** Columns of year, month, day and what follows, unless another column holds whole dates. */
function findParts(sample: Sample): number[] | undefined {
  const { header } = sample.table;
  const keys = header.map(keyOf);
  const found = PART_NAMES.map((pattern) => keys.findIndex((key) => pattern.test(key)));
  const parts = found.slice(0, found.includes(-1) ? found.indexOf(-1) : undefined);
  if (parts.length < 3 || sample.kind(parts[2]) !== "number") return undefined;
  const named = sample.columns.filter((column) => nameScore(header[column], "time") >= WORD_SCORE);
  const clock = parts.length === 3 ? named.find((column) => sample.kind(column) === "clock") : undefined;
  const isWholeTime = (column: number): boolean =>
    sample.kind(column) === "date" ||
    (sample.kind(column) === "number" && nameScore(header[column], "time") > WORD_SCORE);
  if (named.some(isWholeTime)) return undefined;
  return clock === undefined ? parts : [...parts, clock];
}

function byName(sample: Sample, findings: Findings): number | undefined {
  const { header } = sample.table;
  const score = (column: number): number => {
    const byName = nameScore(header[column], "time");
    if (byName === 0 || sample.kind(column) === "missing") return byName / 1000;
    if (sample.kind(column) === "text") return byName > WORD_SCORE ? byName / 100 : 0;
    // Whole dates outweigh a number whose name only mentions time, such as "time_spent".
    return byName + (byName <= WORD_SCORE && sample.kind(column) === "date" ? 30 : 0);
  };
  const [best, ...rest] = sample.columns
    .filter((column) => score(column) > 0.1)
    .sort((left, right) => score(right) - score(left));
  if (best === undefined) return undefined;
  const isWeak = score(best) <= WORD_SCORE && sample.kind(best) === "number" && !holdsDays(sample, best);
  if (isWeak && sample.columns.some((column) => sample.kind(column) === "date")) return undefined;
  const rivals = rest.filter(
    (column) =>
      score(column) === score(best) &&
      sample.kind(column) === sample.kind(best) &&
      holdsDays(sample, column) === holdsDays(sample, best),
  );
  if (rivals.length > 0) {
    findings.warn(
      `Took the time from ${quoted(header[best])} (column ${best + 1}), and not from ${listNames(rivals.map((column) => header[column]))}. Pass --time to choose.`,
    );
  }
  return best;
}

/** The one column of dates or, failing that, the one column of numbers that behaves like times. */
function byContent(sample: Sample, findings: Findings): number {
  const { name, header, hasHeader } = sample.table;
  const ofKind = (kind: string): number[] => sample.columns.filter((column) => sample.kind(column) === kind);
  const numeric = ofKind("number").filter(
    (column) =>
      !hasHeader ||
      !/\b(?:id|index|lat|lon|x|y|latitude|longitude|mag|magnitude|mark|sequence|price|amount|value|age|count|score)\b/.test(
        wordsOf(header[column]).join(" "),
      ),
  );
  const choices = [
    ofKind("date"),
    numeric.filter((column) => holdsDays(sample, column)),
    ofKind("clock"),
    numeric.filter((column) => header[column].length > 1 && findTimeUnit(keyOf(header[column])) !== undefined),
    header.length === 1 || (!hasHeader && numeric.length === 1)
      ? numeric
      : numeric.filter((column) => runsLikeTime(sample.numbers(column))),
  ].find((columns) => columns.length > 0);
  if (choices?.length === 1) {
    const [time] = choices;
    if (header.length > 1 || hasHeader)
      findings.warn(
        `No column is named as a time, so ${quoted(header[time])} was taken for its content. Pass --time to choose another.`,
      );
    return time;
  }
  if (header.length === 1 && !hasHeader) return 0;
  const problem = choices
    ? `has several columns that could be the time: ${listNames(choices.map((column) => header[column]))}`
    : `has no column that looks like a time; its columns are ${listNames(header, 30)}`;
  throw new InputError(`${name} ${problem}. Pass --time with the column's ${hasHeader ? "name" : "number"}.`);
}

/** Mostly moving one way, mostly by steps that are not zero, and not a count of rows. */
function runsLikeTime(values: number[]): boolean {
  const steps = values.slice(1).map((value, index) => value - values[index]);
  const up = steps.filter((step) => step > 0).length;
  const down = steps.filter((step) => step < 0).length;
  const counts = values.every(Number.isInteger) && steps.filter((step) => step === 1).length >= 0.9 * up && down <= up;
  return (
    !counts &&
    2 * (up + down) > steps.length &&
    Math.max(up, down) >= 0.75 * (up + down) &&
    2 * new Set(values).size > values.length
  );
}
