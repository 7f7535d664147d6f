import { dateText, kindOf, parseAnyDate } from "../../table/cell-kinds";
import { nameScore } from "../../table/column-names";
import { DAY, UNIT_MILLISECONDS } from "../../time/clock";
import { parseTimeOfDay } from "../../time/date-text";
import { mostly, type Sample, spaced } from "../sample";
import { findClockParts, subjectOfPart } from "./date-parts";
import { namesAClock, namesADate, namesALength, RANKS, rankOfSubject, subjectOf } from "./time-names";

/** Whether a column holds dates with no time of day: as text, as bare digits, or as a spreadsheet's day numbers. */
export function holdsDays(sample: Sample, column: number): boolean {
  const kind = sample.kind(column);
  if (kind === "date") {
    return spaced(sample.cells(column), 500).every((cell) => (parseAnyDate(cell)?.wall ?? 0) % DAY === 0);
  }
  if (kind !== "number" || (sample.table.hasHeader && !namesADate(sample.table.header[column]))) return false;
  const isSerial = (text: string): boolean => sample.table.hasHeader && /^[1-7]\d{4}(?:\.0*)?$/.test(text);
  const isDigits = (text: string): boolean =>
    (sample.table.hasHeader ? /^\d{6,8}$/ : /^\d{8}$/).test(text) &&
    parseAnyDate(text.padStart(text.length + (text.length % 2), "0")) !== undefined;
  return mostly(sample.cells(column), (cell) => isSerial(dateText(cell)) || isDigits(dateText(cell)));
}

/** Whether a column could hold times of day: as text, as bare digits such as 930, or as fractions of a day. */
export function holdsClockTimes(sample: Sample, column: number): boolean {
  const name = sample.table.header[column];
  const kind = sample.kind(column);
  if (kind === "clock") return true;
  // Access and Excel give a time of day the date 1899-12-30, or one next to it.
  if (kind === "date") {
    return spaced(sample.cells(column), 200).every(
      (cell) => Math.abs((parseAnyDate(cell)?.wall ?? 0) / DAY + 25_568) < 2,
    );
  }
  if (kind === "text" && namesAClock(name)) {
    // The signs for an unknown time of day may outnumber the known ones.
    return mostly(
      sample.cells(column).filter((cell) => /\d/.test(dateText(cell))),
      (cell) => kindOf(cell) === "clock",
    );
  }
  if (kind !== "number") return false;
  if (isHour(sample, column)) return true;
  if (sample.table.hasHeader && holdsDays(sample, column)) return false;
  if (!namesAClock(name)) {
    return (
      !sample.table.hasHeader &&
      mostly(sample.cells(column), (cell) => /^[0-2]\d[0-5]\d(?:[0-5]\d)?$/.test(dateText(cell)))
    );
  }
  const values = sample.numbers(column).filter((value) => value !== 9999);
  const isDigits = (value: number): boolean =>
    value >= 0 && value <= 240_000 && value % 100 < 60 && Math.floor(value / 100) % 100 < 60;
  const hasSeconds = values.some((value) => value > 2400);
  return (
    values.every((value) => value >= 0 && value < 1) ||
    mostly(values, (value) => isDigits(value) && (hasSeconds || Number.isInteger(value)))
  );
}

/** How a date's time of day was looked for. */
export interface Partner {
  clock: number[];
  /** Whether the names of the two say what they are the time of, and agree. */
  sharesSubject: boolean;
  /** Whether nothing but the lack of a better one speaks for `clock`. */
  isGuess: boolean;
  /** A column that looks like times of day, and was not taken. */
  refused?: number;
}

/** How well two columns go together: by the same subject, by one that begins alike or means the same, or not at all. */
function kinship(left: string[], right: string[]): number {
  if (left.join("") === right.join("")) return 3;
  const rank = rankOfSubject(left);
  const isAlike = (word: string, other: string): boolean =>
    word === other || (Math.min(word.length, other.length) >= 3 && (word.startsWith(other) || other.startsWith(word)));
  if (rank !== rankOfSubject(right)) return 0;
  return left.some((word) => right.some((other) => isAlike(word, other))) ? 2 : 0;
}

/** The columns that give the time of day to the date in `main`, whose name has this `subject`. */
export function findClock(sample: Sample, main: number[], subject: string[]): Partner {
  const { header, hasHeader } = sample.table;
  const others = sample.columns.filter((column) => !main.includes(column));
  const clocks = others.filter((column) => holdsClockTimes(sample, column) && !repeatsDate(sample, main[0], column));
  if (!hasHeader) {
    const next = (main.at(-1) ?? 0) + 1;
    const column = clocks.includes(next) ? next : clocks.find((clock) => sample.kind(clock) === "clock");
    return { clock: column === undefined ? [] : [column], sharesSubject: false, isGuess: false };
  }
  const otherDates =
    clocks.length > 0 ? others.filter((column) => !clocks.includes(column) && holdsDays(sample, column)) : [];
  const fit = (column: number): number => {
    if (looksLikeLengths(sample, column, main)) return 0;
    const own =
      namesAClock(header[column]) || rankOfSubject(subjectOf(header[column])) ? subjectOf(header[column]) : undefined;
    const kin = own ? kinship(subject, own) : 0;
    if (kin > 0) return kin;
    if (!own) return otherDates.length === 0 || column === (main.at(-1) ?? 0) + 1 ? 0.5 : 0;
    const belongsElsewhere = otherDates.some((date) => kinship(subjectOf(header[date]), own) > 0);
    const rank = rankOfSubject(own) ?? RANKS.other;
    if (belongsElsewhere || rank < RANKS.other) return 0;
    if (own.length === 0) return 1.5;
    if (subject.length === 0) return rank === RANKS.occurrence ? 1 : rank >= RANKS.creation ? 0.8 : 0.6;
    return rank >= RANKS.start && otherDates.length === 0 ? 0.7 : 0;
  };
  // A whole time of day says more than an hour does.
  const merit = (column: number): number =>
    fit(column) +
    (isHour(sample, column) ? -0.4 : 0) +
    nameScore(header[column], "time") / 1e4 -
    Math.abs(column - main[0]) / 1e6;
  const [best] = clocks.filter((column) => fit(column) > 0).sort((left, right) => merit(right) - merit(left));
  for (const words of new Set([subject.join(" "), ""])) {
    const parts = findClockParts(sample, words, main);
    const isBetter = best === undefined || parts.includes(best) || (parts.length > 1 && fit(best) < 1.5);
    if (isBetter && parts.length > (main.length > 1 || words !== "" ? 0 : 1))
      return { clock: parts, sharesSubject: words !== "", isGuess: false };
  }
  if (best !== undefined)
    return { clock: [best], sharesSubject: subject.length > 0 && fit(best) >= 2, isGuess: fit(best) < 1 };
  const refused = clocks.find(
    (column) =>
      (sample.kind(column) !== "number" || sample.variety(column).distinct > 3) &&
      !otherDates.some((date) => kinship(subjectOf(header[date]), subjectOf(header[column])) > 0),
  );
  return { clock: [], sharesSubject: false, isGuess: false, refused };
}

/** The column of dates that goes best with a column of times of day. */
export function findDays(sample: Sample, clock: number): number | undefined {
  const { header } = sample.table;
  const merit = (column: number): number =>
    1e4 * kinship(subjectOf(header[column]), subjectOf(header[clock])) +
    nameScore(header[column], "time") -
    Math.abs(column - clock);
  return sample.columns
    .filter((column) => column !== clock && holdsDays(sample, column))
    .sort((left, right) => merit(right) - merit(left))[0];
}

function isHour(sample: Sample, column: number): boolean {
  return (
    sample.kind(column) === "number" &&
    subjectOfPart(sample.table.header[column], "hour") !== undefined &&
    sample.numbers(column).every((value) => value >= 0 && value <= 24)
  );
}

/** Whether a column only gives the year, or the year and month, of a date again. As digits these pass for times of day. */
function repeatsDate(sample: Sample, date: number, column: number): boolean {
  if (sample.kind(column) !== "number") return false;
  return mostly(sample.rows, (row) => {
    const text = dateText(row[column]);
    const day = parseAnyDate(row[date]);
    return (
      text.length >= 4 && day !== undefined && new Date(day.wall).toISOString().replaceAll("-", "").startsWith(text)
    );
  });
}

/** Whether times of day would be better read as durations: by their name, or because they never leave the small hours. */
function looksLikeLengths(sample: Sample, column: number, main: number[]): boolean {
  if (isHour(sample, column)) return false;
  if (namesALength(sample.table.header[column])) return true;
  if (sample.rows.length < 8 || sample.variety(main.at(-1) ?? 0).distinct < 4 || sample.variety(column).distinct < 4)
    return false;
  if (sample.kind(column) === "number") {
    const values = sample.numbers(column);
    return values.some((value) => value >= 1) && values.every((value) => value < 300);
  }
  const texts = spaced(sample.cells(column), 200).map(dateText);
  // Minutes and seconds, as in 37:46, pass for times of day until they reach 24.
  const overruns = texts.filter((text) => /^(?:2[4-9]|[3-8]\d):[0-5]\d/.test(text) && !parseTimeOfDay(text)).length;
  if (overruns >= 2 && 10 * overruns > texts.length) return true;
  const isWorkout = sample.table.header.some((name) => /distance|pace|calories|speed/i.test(name));
  const limit = (isWorkout || texts.length >= 16 ? 6 : 3) * UNIT_MILLISECONDS.hour;
  return sample.kind(column) === "clock" && texts.every((text) => (parseTimeOfDay(text)?.wall ?? 0) < limit);
}
