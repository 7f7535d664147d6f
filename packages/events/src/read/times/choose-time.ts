import { InputError, listNames } from "@aftershock/base";
import type { ReadOptions } from "../../read-options";
import { nameScore, WORD_SCORE } from "../../table/column-names";
import type { Findings } from "../../table/table";
import { DAY, UNIT_MILLISECONDS } from "../../time/clock";
import type { Sample } from "../sample";
import { findClock } from "./clock-partner";
import { findDatesWithoutYear } from "./dates-without-year";
import { givenTime } from "./given-time";
import { reportDoubts } from "./reading-doubts";
import { CONTENT_RANKS, findReadings, type Reading } from "./readings";
import { allColumns, type TimeColumns, timeOptions } from "./time-columns";
import {
  agree,
  areRescaled,
  countsUp,
  followsSoon,
  moveTogether,
  precedes,
  precisionOf,
  shareOutOfOrder,
  varies,
} from "./time-evidence";
import { differOnlyInNumber, RANKS } from "./time-names";

/** Ranks this close say nothing about which reading is meant. */
const TIE = 2;
const MOST_READINGS = 30;
const MOST_NAMED = 4;
/** Fewer rows than this are often in order by chance. */
const ROWS_FOR_ORDER = 8;

/**
 * The columns that the user named or else the best reading, by name and content together. A second reading that is
 * plausible is named in a warning, and one that is just as good stops the reading.
 */
export function chooseTime(sample: Sample, options: ReadOptions, findings: Findings): TimeColumns {
  const given = givenTime(sample, options, findings);
  if (given) return given;
  const readings = findReadings(sample, options).slice(0, MOST_READINGS);
  const { name, header, hasHeader } = sample.table;
  if (readings.length === 0) {
    const joined = joinDatesWithoutYear(sample, undefined, options);
    if (joined) return joined;
    if (header.length === 1) return { main: [0], clock: [] };
    throw new InputError(
      `${name} has no column that looks like a time; its columns are ${listNames(header, 30)}. Pass --time with the column's ${hasHeader ? "name" : "number"}, join the parts of a date as in --time 1+2+3, or see --gap and --layout.`,
    );
  }
  const choice = new TimeChoice(sample, readings, findings);
  const best = choice.decide();
  const joined = joinDatesWithoutYear(sample, best, options);
  if (!joined) choice.report(best);
  return joined ?? best.columns;
}

class TimeChoice {
  /** Plain numbers or times of day named as the time, where dates beside them are the better evidence. */
  private readonly outweighed: Reading[];

  constructor(
    private readonly sample: Sample,
    private readonly readings: Reading[],
    private readonly findings: Findings,
  ) {
    const dated = readings.filter(({ isDated }) => isDated);
    // A report usually follows the event. Where it comes before the other dates, it is the first that is known of it.
    const report = dated.find(({ rank }) => rank === RANKS.report);
    const isFirst = (other: Reading): boolean =>
      report !== undefined && !this.isSame(report, other) && precedes(report.times, other.times);
    if (report && dated[0].rank === RANKS.other && dated.filter(({ rank }) => rank === RANKS.other).every(isFirst)) {
      report.rank = RANKS.creation;
      readings.sort((left, right) => right.rank - left.rank);
    }
    this.outweighed = readings.filter((plain) => !plain.isDated && dated.some((date) => this.outweighs(date, plain)));
  }

  decide(): Reading {
    const open = this.readings.filter((reading) => !this.outweighed.includes(reading));
    const margin = open[0].rank > RANKS.unnamed ? TIE : 0;
    const tied = open.filter(({ rank }) => rank >= open[0].rank - margin);
    const best = tied.find((reading) => tied.every((other) => other === reading || this.beats(reading, other)));
    if (!best) throw this.refusal(tied);
    const earlier = open.find((other) => this.mayOnlyRecord(best, other));
    if (earlier) throw this.refusal([best, earlier]);
    if (!best.isDated || open.length === 1 || precisionOf(best.times) < UNIT_MILLISECONDS.minute) return best;
    const finer = open.filter(
      (other) => other.isDated && other.rank > RANKS.later && other !== best && this.isSame(best, other),
    );
    return finer.reduce(
      (finest, other) => (precisionOf(other.times) < precisionOf(finest.times) ? other : finest),
      best,
    );
  }

  report(best: Reading): void {
    const { findings, sample } = this;
    const others = this.readings.filter((other) => other !== best && !this.isSame(best, other));
    const plausible = others.filter((other) => this.isPlausible(other, best)).slice(0, MOST_NAMED);
    const flags = plausible.map((other) => this.offer(other));
    for (const other of others.filter(({ isDated, rank }) => isDated && rank >= RANKS.later).slice(0, MOST_NAMED))
      this.offer(other);
    if (plausible.length > 0) {
      const rest = plausible.map((other) => other.name).join(" or ");
      findings.warn(`Took the time from ${best.name}, and not from ${rest}. Pass ${flags.join(" or ")} to read that.`);
    } else if (!best.isNamed && (sample.table.header.length > 1 || sample.table.hasHeader)) {
      findings.warn(
        `No column is named as a time, so ${best.name} was taken for its content. Pass --time to choose another.`,
      );
    } else if (best.isDated && best.rank <= RANKS.unrelated) {
      findings.warn(`Took the time from ${best.name}, as no other column holds one. Pass --time to choose another.`);
    }
    reportDoubts(sample, best, findings);
  }

  /** A latency or a duration is often called "time". Unlike a true time it follows neither the dates nor the rows. */
  private outweighs(date: Reading, plain: Reading): boolean {
    if (plain.rank < date.rank) return false;
    if (date.rank < CONTENT_RANKS.unixSeconds || !varies(date.times)) return false;
    if (this.sample.kind(plain.first) === "clock") return true;
    if (plain.rank < RANKS.general) return date.rank >= RANKS.unnamed;
    if (plain.rank < RANKS.own && countsUp(plain.times) && varies(plain.times)) return true;
    if (moveTogether(plain.times, date.times)) return false;
    const disorder = shareOutOfOrder(plain.times);
    const climbs = plain.times.every((time, row) => !(time < plain.times[row - 1]));
    if (varies(plain.times) && (plain.times.length < ROWS_FOR_ORDER ? climbs : disorder <= 0.25)) return false;
    const hasClock = precisionOf(date.times) < DAY;
    return date.rank >= RANKS.creation || (hasClock && date.rank >= RANKS.report) || this.isInOrder(date);
  }

  /** A timestamp that always comes some days after a date may say only when the row was entered, as in a form. */
  private mayOnlyRecord(stamp: Reading, date: Reading): boolean {
    const { header } = this.sample.table;
    const isStamp = stamp.isDated && stamp.rank < RANKS.occurrence && /^time ?stamp$/i.test(header[stamp.first]);
    const isNamed = date.rank >= RANKS.general || date.rank === RANKS.other || /^when\b/i.test(header[date.first]);
    if (!isStamp || !isNamed || !date.isDated || date === stamp) return false;
    // The steps of a case follow the date on which it began, and are events all the same.
    const hasSequences = header.some((name) => nameScore(name, "sequence") > WORD_SCORE);
    const isDay = precisionOf(date.times) === DAY || date.columns.clock.length > 0;
    return (
      isDay && !hasSequences && varies(date.times) && !this.isSame(stamp, date) && followsSoon(date.times, stamp.times)
    );
  }

  /** Between readings of about one rank. It may hold neither way. */
  private beats(reading: Reading, other: Reading): boolean {
    const { header, hasHeader } = this.sample.table;
    const isFirst = reading.rank > other.rank || (reading.rank === other.rank && reading.first < other.first);
    if (this.isSame(reading, other)) return isFirst;
    if (hasHeader && reading.isNamed && differOnlyInNumber(header[reading.first], header[other.first])) return false;
    if (reading.isDated !== other.isDated) return reading.rank >= RANKS.general ? isFirst : reading.isDated;
    if (!reading.isNamed) {
      return (
        reading.isDated &&
        precisionOf(reading.times) === DAY &&
        precisionOf(other.times) < DAY &&
        precedes(reading.times, other.times)
      );
    }
    if (!reading.isDated) return isFirst;
    if (reading.rank >= RANKS.general && reading.rank !== other.rank) return isFirst;
    const [left, right] = reading.first < other.first ? [reading, other] : [other, reading];
    if (left.rank > right.rank || left.rank === RANKS.general || precedes(left.times, right.times))
      return reading === left;
    if (this.isInOrder(left) !== this.isInOrder(right)) return this.isInOrder(reading);
    return reading === right && precedes(right.times, left.times);
  }

  private isInOrder({ times }: Reading): boolean {
    return times.length >= ROWS_FOR_ORDER && varies(times) && shareOutOfOrder(times) <= 0.05;
  }

  private isSame(reading: Reading, other: Reading): boolean {
    if (reading.isDated && other.isDated) return agree(reading.times, other.times);
    if (!reading.isDated && !other.isDated)
      return reading.times.every((time, row) => Object.is(time, other.times[row]));
    return reading.isDated ? areRescaled(other.times, reading.times) : areRescaled(reading.times, other.times);
  }

  private isPlausible(other: Reading, best: Reading): boolean {
    if (other.first === best.partner?.refused || allColumns(best.columns).includes(other.first)) return false;
    if (this.outweighed.includes(other)) return other.rank >= RANKS.creation || !this.isInOrder(best);
    if (other.rank === CONTENT_RANKS.yearAndMonth) return !best.isDated;
    if (other.isDated)
      return (
        other.rank >= Math.min(RANKS.unnamed, best.rank - 5) || (best.rank <= RANKS.unnamed && other.rank > RANKS.later)
      );
    if (other.rank >= best.rank - TIE) return true;
    // The order of the rows speaks against the best name if they follow something else.
    const isHinted = other.rank >= CONTENT_RANKS.start && best.rank < RANKS.own;
    const isDoubtful = !best.isDated || shareOutOfOrder(best.times) > 0.25;
    return isHinted && isDoubtful && (other.columns.isGap === true || this.isInOrder(other));
  }

  private offer(reading: Reading): string {
    return this.findings.offer(`Time from ${reading.name}`, timeOptions(this.sample, reading.columns));
  }

  private refusal(tied: Reading[]): InputError {
    const named = tied.slice(0, MOST_NAMED);
    const flags = named.map((reading) => this.offer(reading));
    const areLists = tied.every(({ times }) => shareOutOfOrder(times) === 0);
    const layout = areLists && this.findings.offer("One column for each mark", { layout: "mark-columns" });
    const orLayout = layout ? `, or ${layout} if there is a column for each mark` : "";
    return new InputError(
      `${this.sample.table.name} has several columns that could be the time: ${this.sample.names(tied.map(({ first }) => first))}. Pass ${flags.join(" or ")}${orLayout}.`,
    );
  }
}

/** Without their days, times of day would fold weeks of events onto one day. */
function joinDatesWithoutYear(
  sample: Sample,
  best: Reading | undefined,
  { year }: ReadOptions,
): TimeColumns | undefined {
  const main = best?.isDated ? undefined : findDatesWithoutYear(sample);
  const isClock = best !== undefined && sample.kind(best.first) === "clock";
  if (!main || (best && !isClock && !main.includes(best.first))) return undefined;
  if (year !== undefined) return { main, clock: isClock ? [best.first] : findClock(sample, main, []).clock, year };
  throw new InputError(
    `${sample.table.name}: the dates in ${sample.names(main)} have no year. Pass --year with that of the first row, or --time to read one column alone.`,
  );
}
