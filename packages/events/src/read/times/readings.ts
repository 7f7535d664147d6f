import type { ReadOptions, TimeFormat } from "../../read-options";
import { keyOf, nameScore, WORD_SCORE, wordsOf } from "../../table/column-names";
import { Findings } from "../../table/table";
import { findTimeUnit } from "../../time/clock";
import { fromUnix, isUnixFormat } from "../../time/numeric-dates";
import { mostly, type Sample } from "../sample";
import { findClock, holdsClockTimes, holdsDays, type Partner } from "./clock-partner";
import { findNamedParts, findUnnamedParts } from "./date-parts";
import { allColumns, type TimeColumns } from "./time-columns";
import { countsUp, firstTimes, runsLikeTime, varies } from "./time-evidence";
import { findTimeFormat } from "./time-format";
import { namesADate, namesAGap, RANKS, rankOfName, rankOfSubject, subjectOf } from "./time-names";

/** The ranks of readings for which only the content speaks, on the scale of `RANKS`. */
export const CONTENT_RANKS = {
  yearAndMonth: 39,
  unnamedParts: 38,
  digits: 37,
  /** Unix milliseconds or finer. Few other numbers have thirteen digits and fall in these years. */
  longUnix: 35,
  unixSeconds: 32,
  gaps: 19.5,
  clock: 19,
  /** A number named "seconds". */
  unit: 18,
  /** A number named "start". */
  start: 17,
  /** Text under the name of a time. Taking it lets the error name a row. */
  unreadable: 16,
  /** The only column of numbers, or one that runs like time. */
  number: 15,
  /** The same date in every row, or Unix times that mostly repeat. */
  repeated: 12,
  empty: 1,
} as const;

const NOT_A_TIME =
  /\b(?:id|\w*(?:event|incident|trade|order|user)id|index|lat|lon|x|y|latitude|longitude|mag|magnitude|mark|sequence|price|amount|value|age|count|score)\b/;
const NAMES_AN_ID = /\b(?:no|nr|num|number|key|code|phone|tel|account|ref|zip|bytes|size)\b/;

/** One way to find the events' times in a table. */
export class Reading {
  private known?: number[];

  constructor(
    private readonly sample: Sample,
    readonly columns: TimeColumns,
    /** "number" where the times are not dates. */
    readonly format: TimeFormat,
    public rank: number,
    readonly isNamed: boolean,
    readonly partner?: Partner,
  ) {}

  get isDated(): boolean {
    return this.format !== "number";
  }

  /** Those of the first rows. */
  get times(): number[] {
    this.known ??= firstTimes(this.sample, this.columns, this.format);
    return this.known;
  }

  get first(): number {
    return this.columns.main[0];
  }

  /** For messages: "date"+"time". */
  get name(): string {
    return allColumns(this.columns)
      .map((column) => this.sample.names([column]))
      .join("+");
  }
}

/** Every reading for which a name or the content gives some reason, the best first. */
export function findReadings(sample: Sample, options: ReadOptions): Reading[] {
  const joins = options.date !== "none" && options.timeFormat !== "number";
  const all = [
    ...(options.timeFormat === "number" ? [] : partReadings(sample)),
    ...sample.columns.flatMap((column) => columnReading(sample, column, options, joins) ?? []),
  ];
  // A column that is a part of a date, or a date's time of day, is no reading by itself.
  const joined = new Set(all.flatMap(({ columns }) => (columns.main.length > 1 ? allColumns(columns) : columns.clock)));
  const isAlone = ({ columns }: Reading): boolean => allColumns(columns).length === 1;
  return all
    .filter((reading) => !isAlone(reading) || !joined.has(reading.first))
    .sort((left, right) => right.rank - left.rank);
}

function partReadings(sample: Sample): Reading[] {
  const named = findNamedParts(sample).map(({ main, subject }) => {
    const words = subjectOf(subject);
    const lacksDay =
      main.length === 2 &&
      sample.numbers(main[1]).every((value) => value <= 53) &&
      !/doy|day/i.test(sample.table.header[main[1]]);
    const partner = lacksDay ? undefined : findClock(sample, main, words);
    // Just below a whole date of the same meaning.
    const rank = (rankOfSubject(words) ?? (words.length > 0 ? RANKS.other : RANKS.general)) - 3;
    const columns = { main, clock: partner?.clock ?? [] };
    return new Reading(
      sample,
      columns,
      "date",
      lacksDay ? Math.min(rank, CONTENT_RANKS.yearAndMonth) : rank,
      true,
      partner,
    );
  });
  const unnamed = named.length > 0 ? undefined : findUnnamedParts(sample);
  if (!unnamed) return named;
  if (unnamed.clock.length === 0) unnamed.clock = findClock(sample, unnamed.main, []).clock;
  return [new Reading(sample, unnamed, "date", CONTENT_RANKS.unnamedParts, false)];
}

function columnReading(sample: Sample, column: number, options: ReadOptions, joins: boolean): Reading | undefined {
  const { header, hasHeader } = sample.table;
  const name = header[column];
  const kind = sample.kind(column);
  const score = nameScore(name, "time");
  const rank = hasHeader ? rankOfName(name) : RANKS.unnamed;
  const alone = (format: TimeFormat, own: number, isNamed: boolean): Reading =>
    new Reading(sample, { main: [column], clock: [] }, format, own, isNamed);
  const dated = (format: TimeFormat, own: number): Reading => {
    const isDays = joins && holdsDays(sample, column) && !holdsClockTimes(sample, column);
    const partner = isDays ? findClock(sample, [column], hasHeader ? subjectOf(name) : []) : undefined;
    const columns = { main: [column], clock: partner?.clock ?? [] };
    const reading = new Reading(
      sample,
      columns,
      format,
      own,
      rank !== RANKS.unnamed || (hasHeader && subjectOf(name).length === 0),
      partner,
    );
    if (own <= RANKS.unnamed && !varies(reading.times)) reading.rank = Math.min(own, CONTENT_RANKS.repeated);
    return reading;
  };
  if (kind === "missing") return score > WORD_SCORE ? alone("number", CONTENT_RANKS.empty, true) : undefined;
  if (kind === "text")
    return score > WORD_SCORE ? alone("number", CONTENT_RANKS.unreadable + rank / 1000, true) : undefined;
  if (kind === "date") return dated("date", options.timeFormat === "number" ? RANKS.unrelated : rank);
  if (kind === "number" && options.gap !== "none" && holdsGaps(sample, column)) {
    return new Reading(sample, { main: [column], clock: [], isGap: true }, "number", CONTENT_RANKS.gaps, true);
  }
  if (kind === "clock") return alone("number", score > 0 ? rank : CONTENT_RANKS.clock, score > 0);

  const words = wordsOf(name).join(" ");
  const isNamed = score > 0;
  // A name that speaks of the event does not put a plain number before the usual names.
  const isOccurrence = rank >= RANKS.occurrence && rank < RANKS.own;
  const plainRank = isOccurrence ? (score > WORD_SCORE ? RANKS.general + score / 1000 : RANKS.start + 1) : rank;
  if (hasHeader && !isNamed && NOT_A_TIME.test(words) && !isOnlyColumn(sample, column)) return undefined;
  const format = options.timeFormat ?? findTimeFormat(sample, column, new Findings());
  if (isNamed || (format !== "number" && namesADate(name)))
    return format === "number" ? alone(format, plainRank, true) : dated(format, rank);
  const values = sample.numbers(column);
  const isId = (hasHeader && NAMES_AN_ID.test(words)) || (values.length > 2 && varies(values) && countsUp(values));
  // "Opened" may head Unix times, but long numbers under "Event" are its ids.
  const stated = hasHeader ? rankOfSubject(subjectOf(name)) : undefined;
  const meaning = stated === RANKS.occurrence ? undefined : stated;
  if (options.timeFormat === undefined && format === "date" && (!isId || holdsDays(sample, column)))
    return dated(format, meaning ?? CONTENT_RANKS.digits);
  if (isUnixFormat(format) && !isId && mostly(values, (value) => isRecent(fromUnix(value, format)))) {
    const isVaried = 2 * sample.variety(column).distinct > values.length || runsLikeTime(values) || format !== "unix-s";
    const own = format === "unix-s" ? CONTENT_RANKS.unixSeconds : CONTENT_RANKS.longUnix;
    if (!hasHeader || meaning !== undefined || format !== "unix-s" || runsLikeTime(values)) {
      return dated(format, meaning ?? (isVaried ? own : CONTENT_RANKS.repeated));
    }
  }
  if (name.length > 1 && findTimeUnit(keyOf(name)) !== undefined) return alone("number", CONTENT_RANKS.unit, false);
  if (meaning === RANKS.start && !/open/.test(words)) return alone("number", CONTENT_RANKS.start, false);
  return isOnlyColumn(sample, column) || runsLikeTime(values)
    ? alone("number", CONTENT_RANKS.number, false)
    : undefined;
}

function isRecent(instant: number): boolean {
  return instant >= Date.UTC(1990, 0) && instant < Date.UTC(2040, 0);
}

/** Whether all else is row numbers, as R and pandas write them, or in a file with no header, text. */
function isOnlyColumn(sample: Sample, column: number): boolean {
  const { header, hasHeader } = sample.table;
  const isBeside = (other: number): boolean =>
    hasHeader
      ? other === 0 && /^(?:column 1|unnamed: 0|x|\.\.\.1)$/i.test(header[0]) && sample.countsRows(0)
      : sample.kind(other) !== "number";
  return sample.columns.every((other) => other === column || isBeside(other));
}

/** Named as gaps, never negative, and not climbing as times would. */
export function holdsGaps(sample: Sample, column: number): boolean {
  if (!sample.table.hasHeader || !namesAGap(sample.table.header[column]) || sample.kind(column) !== "number")
    return false;
  const values = sample.numbers(column);
  const climbs = values.length >= 8 && runsLikeTime(values);
  const isStamp =
    /^dt$/i.test(sample.table.header[column]) && findTimeFormat(sample, column, new Findings()) !== "number";
  return !climbs && !isStamp && mostly(values, (value) => value >= 0);
}
