import { countBefore, type TimeSpan } from "@aftershock/events";
import { mean } from "@aftershock/numerics";
import { countDays, type Days, dateOf, type Holidays, type Stream } from "@aftershock/process/calendar";
import type { Episode } from "./episodes";
import type { Feed } from "./feed";

/** What a day holds if it is a holiday, as shares of an ordinary day. */
export interface HolidayRange {
  /** Undefined if the past does not say. */
  least?: number;
  likely: number;
  most: number;
}

/** What the past says about days off. */
export interface QuietDays {
  /** The past days that were far quieter than their like. */
  spans: TimeSpan[];
  /** Defined if the day may be a holiday, after `streak` quiet working days that no list explains. */
  rangeOn(day: number, streak: number): HolidayRange | undefined;
  isListed(day: number): boolean;
  /** Whether the past holds days off that no list explains. */
  hasUnlisted: boolean;
  /** Those days and the quiet ones that are listed, in order, each with its share of an ordinary day's events. */
  holidays: { span: TimeSpan; ratio: number }[];
}

/** With fewer events a day, no single day can be told to be quiet. */
export const LEAST_DAILY_EVENTS = 8;
const DAYS_KEPT = 800;
const NEIGHBOUR_WEEKS = [-4, -3, -2, -1, 0, 1, 2, 3, 4];
/** A quiet day lies this many standard deviations below its like, or the lesser number if it is listed. */
const QUIET = { unlisted: 3.5, listed: 2 };
/** Uneven streams have quiet days by chance. One that shows that there are days off is past either of these. */
const DAY_OFF = { ratio: 0.3, deviations: 5.5 };
/** In working days: a break of the first length is always allowed for, and one past the second is no holiday. */
const USUAL_BREAK = 2;
const LONGEST_BREAK = 3;
/** Where even the quietest weekday holds this many events, a day with none is an outage. */
const NEVER_CLOSED = 5;
const YEARS_END = { first: 358, last: 1 };

interface WorkingDay {
  day: number;
  span: TimeSpan;
  ratio: number;
  /** Its distance from its like, in standard deviations of a Poisson count. */
  residual: number;
}

/** Finds the days off before `until`, each against the same weekday of the weeks around it. */
export function findQuietDays(
  feed: Stream & Pick<Feed, "holidays">,
  until: number,
  days: Days,
  episodes: Episode[],
  daysKept = DAYS_KEPT,
): QuietDays {
  const { holidays } = feed;
  const { working, restingCount } = workingDays(feed, until, days, daysKept);
  const deviation = Math.max(1, 1.48 * median(working.map(({ residual }) => Math.abs(residual))));
  const isListed = (day: number): boolean => isOnList(day, holidays);
  const isQuiet = ({ day, ratio, residual }: WorkingDay): boolean =>
    ratio < 0.8 && residual < -deviation * (isListed(day) ? QUIET.listed : QUIET.unlisted);
  const isOutage = ({ span, ratio }: WorkingDay): boolean =>
    (ratio === 0 && restingCount >= NEVER_CLOSED) ||
    episodes.some(
      ({ kind, since, endedAt = Infinity, isFromDawn }) =>
        kind === "drop" && since < span.end && endedAt > span.start && (!isFromDawn || endedAt < span.end),
    );
  const isDayOff = (day: WorkingDay): boolean =>
    !isOutage(day) && (day.ratio < DAY_OFF.ratio || day.residual < -DAY_OFF.deviations * deviation);
  const spans: TimeSpan[] = [];
  const breaks: WorkingDay[][] = [];
  for (let first = 0; first < working.length; first++) {
    let end = first;
    while (end < working.length && isQuiet(working[end])) end++;
    const run = working.slice(first, end);
    const unlisted = run.filter(({ day }) => !isListed(day));
    if (unlisted.length <= LONGEST_BREAK) {
      spans.push(...run.map(({ span }) => span));
      if (unlisted.length > 0 && end < working.length && unlisted.every(isDayOff)) breaks.push(unlisted);
    }
    first = end;
  }
  const daysOff = breaks.flat();
  // One day with no events at all is as likely to have been an outage.
  const hasUnlisted = breaks.length > 1 || daysOff.some(({ ratio }) => ratio > 0.03 && ratio < 0.4);
  const longest = Math.max(USUAL_BREAK, ...breaks.map(({ length }) => length));
  const anniversaries = new Set(daysOff.flatMap(({ day }) => [364, 365, 366, 371].map((later) => day + later)));
  const listed = working.filter(({ day }) => isListed(day));
  const quiet = [...listed.filter(isQuiet), ...daysOff].map(({ ratio }) => ratio);
  const publicDays = listed.filter(({ day }) => holidays?.on(day)?.kind === "holiday").map(({ ratio }) => ratio);
  const known = quiet.length > 0 ? quiet : publicDays.length > 1 ? publicDays : undefined;
  const likely = quiet.length > 0 ? Math.min(0.7, Math.max(0.2, 1.3 * median(quiet))) : 0.6;
  const least = known && Math.min(1, ...known) / 2;
  const busy = listed.filter(({ residual }) => residual > QUIET.unlisted * deviation).map(({ ratio }) => ratio);
  const most = Math.max(1, ...busy);
  return {
    spans,
    isListed,
    hasUnlisted,
    holidays: [...listed.filter(isQuiet), ...(hasUnlisted ? daysOff : [])].sort((a, b) => a.day - b.day),
    rangeOn: (day, streak) => {
      if (holidays?.on(day)?.kind === "holiday") return { least: least ?? 0, likely, most };
      if (isListed(day)) return { least, likely, most };
      return anniversaries.has(day) || (hasUnlisted && streak < longest) ? { least, likely, most: 1 } : undefined;
    },
  };
}

/** The days from Christmas Eve to 2 January count as listed everywhere, since so many streams rest then. */
function isOnList(day: number, holidays: Holidays | undefined): boolean {
  const { yearDay } = dateOf(day);
  return yearDay >= YEARS_END.first || yearDay <= YEARS_END.last || holidays?.on(day) !== undefined;
}

/** The days that usually hold many events, and what the quietest day of the week usually holds. */
function workingDays(
  feed: Stream,
  until: number,
  days: Days,
  daysKept: number,
): { working: WorkingDay[]; restingCount: number } {
  const times = feed.times.subarray(0, countBefore(feed.times, until));
  const start = Math.max(feed.start, until - daysKept * days.length);
  const { firstDay, starts, counts, observed } = countDays(
    { times, start, end: until, unobserved: feed.unobserved },
    days,
  );
  const least = Math.max(LEAST_DAILY_EVENTS, 0.3 * mean(counts));
  const working: WorkingDay[] = [];
  for (const [index, count] of counts.entries()) {
    const alike = NEIGHBOUR_WEEKS.map((weeks) => index + 7 * weeks).filter((other) => observed[other]);
    const usual = median(alike.map((other) => counts[other]));
    if (!observed[index] || usual < least) continue;
    working.push({
      day: firstDay + index,
      span: { start: starts[index], end: starts[index + 1] },
      ratio: count / usual,
      residual: 2 * (Math.sqrt(count) - Math.sqrt(usual)),
    });
  }
  const ofWeekday = (weekday: number): number[] => [...counts].filter((_, index) => index % 7 === weekday);
  return { working, restingCount: Math.min(...Array.from({ length: 7 }, (_, weekday) => median(ofWeekday(weekday)))) };
}

/** The upper median, or 0 of nothing. */
function median(values: number[]): number {
  return values.sort((a, b) => a - b)[values.length >> 1] ?? 0;
}
