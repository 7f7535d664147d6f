import { standardDeviation } from "@aftershock/numerics";
import { type Calendar, type CalendarShape, CyclicCalendar, dayFactor } from "./calendar";
import { countDays, type DailyCounts, excessVariance, localLevels, type Stream } from "./daily-counts";
import { type Days, dateOf, weekdayOf } from "./days";
import { fitHours } from "./fit-hours";
import { fitHolidays, fitSpecialDates, type OrdinaryDays } from "./fit-special-days";
import { fitYear } from "./fit-year";
import type { Holidays } from "./holidays";
import { applyFactors, averagingOne, type Cells, shrunkFactors } from "./shrunk-factors";

export interface CalendarFit {
  shape: CalendarShape;
  /**
   * The calendar of `shape`, except that each past day has the yearly factors that the other years alone give it.
   * Errors measured against it are then like those that are still to come.
   */
  calendar: Calendar;
}

export interface CalendarSettings {
  days: Days;
  holidays?: Holidays;
  /** The step to which times are rounded, if they are. */
  step?: number;
}

const WEEK_HALF_LIFE_DAYS = 180;

/** Learns the cycles of the day, week, month and year, and the holidays. Each is kept as far as the data bear it out. */
export function fitCalendar(stream: Stream, { days, holidays, step = 0 }: CalendarSettings): CalendarFit {
  const daily = countDays(stream, days);
  const { firstDay, counts, observed } = daily;
  const isOrdinary = observed.map((seen, day) => (holidays?.on(firstDay + day) ? 0 : seen));
  const shape: CalendarShape = { weekdays: fitWeekdays(daily, observed) };
  const exposures = (used: Float64Array): Float64Array =>
    used.map((seen, day) => seen && dayFactor(shape, holidays, firstDay + day));
  const ordinaryDays = (levelDays: Float64Array): OrdinaryDays => {
    const levels = localLevels(counts, exposures(levelDays), 21);
    const expected = exposures(observed).map((exposure, day) => exposure * levels[day]);
    const ordinary = expected.map((mean, day) => mean * levelDays[day]);
    return { firstDay, counts, expected, excess: excessVariance(counts, ordinary) };
  };

  if (holidays) shape.holidays = fitHolidays(ordinaryDays(isOrdinary), holidays);
  if (holidays && shape.holidays) {
    shape.weekdays = fitWeekdays(daily, isOrdinary);
    shape.holidays = undefined;
    shape.holidays = fitHolidays(ordinaryDays(isOrdinary), holidays);
  }
  const isByDate = step >= days.length / 4;
  if (!isByDate) shape.slots = fitHours(stream.times, daily, days, step < days.length / 90);
  let past = observed.map((_, day) => dayFactor(shape, holidays, firstDay + day));
  if (days.dated) {
    const capped = capBursts(ordinaryDays(observed));
    shape.monthDays = fitMonthDays(firstDay, capped, counts, exposures(observed));
    past = observed.map((_, day) => dayFactor(shape, holidays, firstDay + day));
    const special = fitSpecialDates(ordinaryDays(observed));
    shape.specialDates = special?.factors;
    const year = fitYear(firstDay, shape.monthDays ? counts : capped, exposures(observed));
    shape.yearDays = year?.factors;
    past = past.map((factor, day) => factor * (special?.past[day] ?? 1) * (year?.past[day] ?? 1));
  }
  const factorOf = (day: number): number => past[day - firstDay] ?? dayFactor(shape, holidays, day);
  return { shape, calendar: new CyclicCalendar(days, firstDay, factorOf, shape.slots, isByDate) };
}

/** Each day against the week around it: weekends against the rest, and then each weekday. */
function fitWeekdays({ firstDay, counts }: DailyCounts, used: Float64Array): number[] {
  let factors = new Array<number>(7).fill(1);
  if (counts.length < 7) return factors;
  const weekdays = Int32Array.from(counts.keys(), (day) => weekdayOf(firstDay + day));
  const weekends = weekdays.map((weekday) => Number(weekday >= 5));
  // Where some days are left out, the level of the rest depends on the factors, so they are found twice.
  for (let round = 0; round < 2; round++) {
    const exposures = used.map((seen, day) => seen * factors[weekdays[day]]);
    const expected = localLevels(counts, exposures, 7).map((level, day) => level * used[day]);
    const cells = { counts, expected, weights: dayWeights(expected, WEEK_HALF_LIFE_DAYS) };
    const byWeekend = shrunkFactors(cells, weekends, 2) ?? [1, 1];
    applyFactors(cells, weekends, byWeekend);
    const byWeekday = shrunkFactors(cells, weekdays, 7);
    factors = averagingOne(factors.map((_, weekday) => byWeekend[Number(weekday >= 5)] * (byWeekday?.[weekday] ?? 1)));
  }
  return factors;
}

/** Recent days count most, and a week of bursts no more than a busy week. A sparse stream forgets more slowly. */
function dayWeights(expected: Float64Array, halfLife: number): Float64Array {
  const positive = expected.filter((mean) => mean > 0).sort();
  const typical = positive[positive.length >> 1] ?? 1;
  const memory = halfLife * Math.max(1, 10 / typical);
  return expected.map(
    (mean, day) => Math.exp((Math.LN2 * (day - expected.length)) / memory) * Math.min(1, (1.5 * typical) / mean),
  );
}

function capBursts({ counts, expected, excess }: OrdinaryDays): Float64Array {
  return counts.map((count, day) => {
    const mean = expected[day];
    return Math.min(count, mean + 3 * Math.sqrt(mean + excess * mean ** 2) + 1);
  });
}

/** Kept only where it is strong, as with bills, pay days or counts by the month. */
function fitMonthDays(
  firstDay: number,
  capped: Float64Array,
  counts: Float64Array,
  exposures: Float64Array,
): number[] | undefined {
  if (counts.length < 120) return undefined;
  const monthDays = Int32Array.from(counts.keys(), (day) => dateOf(firstDay + day).monthDay);
  const cellsOf = (values: Float64Array): Cells => {
    const expected = localLevels(values, exposures, 31).map((level, day) => level * exposures[day]);
    return { counts: values, expected, weights: dayWeights(expected, 4 * WEEK_HALF_LIFE_DAYS) };
  };
  const isStrong = shrunkFactors(cellsOf(capped), monthDays, 31)?.some((factor) => factor > 1.4);
  const factors = isStrong ? shrunkFactors(cellsOf(counts), monthDays, 31) : undefined;
  return factors && averagingOne(factors);
}

/** The cycles that a calendar holds, in words. */
export function describeCycles(shape: CalendarShape, { days, holidays }: CalendarSettings): string[] {
  // A cycle that was shrunk almost away is not worth a mention.
  const matters = (factors?: number[]): boolean => factors !== undefined && standardDeviation(factors) > 0.03;
  const weekly = matters(shape.weekdays);
  const period = Number(days.length.toPrecision(4));
  const cycles = days.dated
    ? [
        matters(shape.slots) && "the time of day",
        weekly && "the day of the week",
        shape.monthDays && "the day of the month",
        matters(shape.yearDays) && "the time of year",
        shape.holidays && `the holidays of ${holidays?.region}`,
        shape.specialDates && "dates that were quiet in earlier years",
      ]
    : [matters(shape.slots) && `a cycle of ${period}`, weekly && `a cycle of ${Number((7 * period).toPrecision(4))}`];
  return cycles.filter((cycle) => typeof cycle === "string");
}
