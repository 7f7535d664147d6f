import { wordsOf } from "../../table/column-names";
import { isMissing, parseAnyNumber } from "../../table/numbers";
import { type Cell, cellText, type Row } from "../../table/table";
import { calendarDay, dayOfYear, parseDate, weekStart } from "../../time/date-text";
import type { WallTime } from "../../time/wall-time";
import type { CellProblem } from "../row-event";
import { mostly, type Sample } from "../sample";
import type { TimeColumns } from "./time-columns";

interface Part {
  name: RegExp;
  /** Too short to mean anything inside a longer name. */
  alone: RegExp;
  most: number;
}

const part = (names: string, alone: string, most: number): Part => ({
  name: new RegExp(`(?:^| )(?:${names.replaceAll(" ", "|")})(?= |$)`),
  alone: new RegExp(`^(?:${alone.replaceAll(" ", "|")})$`),
  most,
});

const PARTS = {
  year: part("year yr yyyy iyear jahr anno annee ano anio jaar rok год 年", "y yy an ye ujahr", 9999),
  dayOfYear: part("dayofyear doy jday yday julianday", "julian", 366),
  month: part("month mo mon mm imonth mnth monat mese mois mes maand месяц 月", "m mn umonat", 12),
  week: part("week wk isoweek weekofyear woche kw semaine semana settimana", "w", 53),
  day: part("day dy dd iday dayofmonth dom mday tag giorno jour dia dag день 日", "d da date gi", 31),
  hour: part("hour hr hh hourofday stunde ora heure hora uur час 時", "h ho or hours ustunde", 24),
  minute: part("minute min mi mn minuto minuti minuten minuut минута 分", "m mm minutes", 59),
  second: part("second sec ss seconds sekunde secondo secondi seconde segundo секунда 秒", "s se sc", 61),
};
export type PartName = keyof typeof PARTS;

/** The other words of a name that is that of a part, as "occ" in "OCC_HOUR"; undefined if it is not. */
export function subjectOfPart(name: string, wanted: PartName): string | undefined {
  const words = wordsOf(name)
    .join(" ")
    .replace(/\b(?:day|date) ?of ?(?:the )?month\b/, "dayofmonth")
    .replace(/\b(day|week|hour) ?of ?(?:the )?(year|week|day)\b/, "$1of$2")
    .replace(/\b(week|julian) day\b/, "$1day");
  const { name: pattern, alone } = PARTS[wanted];
  if (alone.test(words)) return "";
  if (!pattern.test(words)) return undefined;
  return words
    .replace(pattern, "")
    .replace(/\b(?:date|time|of|utc|gmt|num|number|no|name)\b/g, "")
    .trim();
}

/** The month, from 1, that a cell gives as a number or by name. */
function monthIn(cell: Cell): number {
  const number = parseAnyNumber(cell);
  if (!Number.isNaN(number)) return number;
  return new Date(parseDate(`1 ${cellText(cell)} 2000`)?.wall ?? Number.NaN).getUTCMonth() + 1;
}

export function holdsPart(sample: Sample, column: number, wanted: PartName): boolean {
  const read = wanted === "month" ? monthIn : parseAnyNumber;
  return mostly(sample.cells(column), (cell) => {
    const value = read(cell);
    return (
      value <= PARTS[wanted].most &&
      (wanted === "year" || value >= 0) &&
      (wanted === "second" || Number.isInteger(value))
    );
  });
}

/** The column of a part of this subject's time, among those not `taken`. */
export function findPart(sample: Sample, wanted: PartName, subject: string, taken: number[]): number | undefined {
  const { header } = sample.table;
  const fitting = sample.columns.filter(
    (column) =>
      !taken.includes(column) && subjectOfPart(header[column], wanted) === subject && holdsPart(sample, column, wanted),
  );
  return fitting.find((column) => header[column].length > 1) ?? fitting[0];
}

/** The columns of hour, minute and second, as far as they go. */
export function findClockParts(sample: Sample, subject: string, taken: number[]): number[] {
  const clock: number[] = [];
  for (const wanted of ["hour", "minute", "second"] as const) {
    const column = findPart(sample, wanted, subject, [...taken, ...clock]);
    // Far from the hour, a letter means something else: "M" is a magnitude.
    const isStray =
      column !== undefined &&
      sample.table.header[column].length === 1 &&
      clock.length > 0 &&
      column !== (clock.at(-1) ?? 0) + 1;
    if (column === undefined || isStray) break;
    clock.push(column);
  }
  return clock;
}

/** Each set of columns named as a year and what follows it, with the words that their names share. */
export function findNamedParts(sample: Sample): { main: number[]; subject: string }[] {
  return sample.columns.flatMap((year) => {
    const subject = subjectOfPart(sample.table.header[year], "year");
    if (subject === undefined || !holdsPart(sample, year, "year")) return [];
    const month = findPart(sample, "month", subject, [year]);
    const day = month === undefined ? undefined : findPart(sample, "day", subject, [year, month]);
    const counted = findPart(sample, "dayOfYear", subject, [year]) ?? findPart(sample, "week", subject, [year]);
    const rest = (day === undefined ? [counted ?? month] : [month, day]).filter((column) => column !== undefined);
    return rest.length > 0 ? [{ main: [year, ...rest], subject }] : [];
  });
}

/** Neighbouring columns whose numbers could be a year, a month and a day, and perhaps the time, whatever their names. */
export function findUnnamedParts(sample: Sample): TimeColumns | undefined {
  const holds = (column: number, wanted: PartName): boolean =>
    column >= 0 &&
    column < sample.table.header.length &&
    sample.kind(column) === "number" &&
    holdsPart(sample, column, wanted);
  const isWithin = (column: number, least: number, most: number): boolean =>
    mostly(sample.numbers(column), (value) => value >= least && value <= most);
  const isPart = (column: number, wanted: "month" | "day"): boolean =>
    holds(column, wanted) && isWithin(column, 1, PARTS[wanted].most);
  const isYear = (column: number): boolean =>
    holds(column, "year") && isWithin(column, 1000, 2100) && sample.numbers(column).some((value) => value >= 1800);
  // Seconds are all 0 or spread over the minute, unlike a latitude that may stand in their place.
  const fillsMinute = (column: number): boolean => {
    const values = sample.numbers(column);
    return values.length < 8 || Math.max(...values) === 0 || Math.max(...values) - Math.min(...values) > 25;
  };
  for (const year of sample.columns.filter(isYear)) {
    const fits = ([month, day]: number[]): boolean => isPart(month, "month") && isPart(day, "day");
    // Before the year, only a day above 12 tells the two apart.
    const before = [
      [year - 1, year - 2],
      [year - 2, year - 1],
    ].filter(fits);
    const after = [year + 1, year + 2];
    const rest = fits(after) || before.length !== 1 ? after : before[0];
    if (!fits(rest)) continue;
    const next = Math.max(year, ...rest) + 1;
    const hasClock = holds(next, "hour") && holds(next + 1, "minute");
    return {
      main: [year, ...rest],
      clock: hasClock
        ? [next, next + 1, ...(holds(next + 2, "second") && fillsMinute(next + 2) ? [next + 2] : [])]
        : [],
    };
  }
  return undefined;
}

/** Reads a year with its month and day, with its month or week alone, or with the day of the year. */
export class DatePartsReader {
  /** Dates whose month or day was missing or 0, and was taken as the first. */
  incomplete = 0;
  private readonly second: "month" | "week" | "dayOfYear";
  /** Beside years of past centuries 79 is AD 79. Anywhere else it has lost its century. */
  private readonly isHistorical: boolean;

  constructor(
    sample: Sample,
    private readonly columns: number[],
  ) {
    const name = sample.table.header[columns[1]];
    const named = (["dayOfYear", "week"] as const).find((wanted) => subjectOfPart(name, wanted) !== undefined);
    this.second = (columns.length === 2 && named) || "month";
    this.isHistorical = sample.numbers(columns[0]).some((year) => year >= 100 && year < 1800);
  }

  read(row: Row): WallTime | CellProblem {
    const { columns, second } = this;
    const values = columns.map((column, at) => (at === 1 ? monthIn : parseAnyNumber)(row[column]));
    const isUnknown = (at: number): boolean =>
      at > 0 && columns.length === 3 && (values[at] === 0 || isMissing(row[columns[at]]));
    const bad = values.findIndex((value, at) => !Number.isInteger(value) && !isUnknown(at));
    if (bad >= 0) return { column: columns[bad], reason: "is not a part of a date" };
    const [year] = values;
    if (Math.abs(year) > 9999 || (year < 100 && !this.isHistorical)) {
      return { column: columns[0], reason: "is not a year with its century" };
    }
    if (second !== "month") {
      const wall = (second === "week" ? weekStart : dayOfYear)(year, values[1]);
      return Number.isNaN(wall)
        ? { column: columns[1], reason: `is not a ${second === "week" ? "week" : "day"} of ${year}` }
        : { wall };
    }
    if (isUnknown(1) || isUnknown(2)) this.incomplete++;
    const month = isUnknown(1) ? 1 : values[1];
    const wall = calendarDay(year, month, isUnknown(2) ? 1 : (values[2] ?? 1));
    if (!Number.isNaN(wall)) return { wall };
    return month >= 1 && month <= 12
      ? { column: columns[2], reason: `is not a day in month ${month} of ${year}` }
      : { column: columns[1], reason: "is not a month" };
  }
}
