import { type Clock, countBefore, detectResolution, joinSpans, type TimeSpan } from "@aftershock/events";
import {
  type Calendar,
  type Days,
  describeCycles,
  FLAT_CALENDAR,
  findPeriod,
  findUnexplainedGaps,
  fitCalendar,
  type Holidays,
  localDays,
  periodicDays,
  type Stream,
  withoutSpans,
} from "@aftershock/process/calendar";
import { fitStreamDrive, type StreamDrive } from "./stream-covariates";

/** The moments to which a stream's times are rounded. An event at one stands for the time until the next. */
interface Grid {
  step: number;
  /** The last point at or before a time. */
  indexAt(time: number): number;
  timeOf(index: number): number;
}

/** What a stream's past says of when its events can come. */
export interface StreamClock {
  /** A usual day's length, if the stream has days or a cycle. */
  day?: number;
  /** How time is cut into those days. */
  days?: Days;
  /** The calendar alone, which goes on through unobserved time. */
  calendar: Calendar;
  /** A year's length, for dates. */
  year?: number;
  /** The step to which times are rounded, or 0. */
  step: number;
  /** Far less than a step, and more than a rounding error. */
  slack: number;
  /** The calendar's exposure up to and including a time. Unobserved time has none. */
  exposureThrough(time: number): number;
  /** When an event is recorded that comes at this exposure. */
  timeAt(exposure: number): number;
  /** The events up to and including a time. */
  countThrough(time: number): number;
  /** How many points of the grid lie in (from, to], if there is one. */
  stepsIn(from: number, to: number): number | undefined;
  /** Gaps that look like outages. They are treated as unobserved. */
  outages: TimeSpan[];
  /** The cycles that were found, in words. */
  cycles: string[];
  /** The region whose holidays are used, if it was guessed from the zone. */
  guessedRegion?: string;
  /** Set if covariates speed it up too. */
  drive?: StreamDrive;
}

interface FittedCalendar {
  whole: Calendar;
  /** It stands still while nothing is observed. */
  calendar: Calendar;
  cycles: string[];
  hasHolidays?: boolean;
}

const RECENT_EVENTS = 2000;
/** In steps of the grid. */
const SLACK = 1e-6;

export function fitStreamClock(stream: Stream, clock: Clock, holidays?: Holidays): StreamClock {
  const { times } = stream;
  const { grid, days: dates } = findGrid(times, clock);
  const step = grid?.step ?? 0;
  const closing = (time: number): number => (grid ? grid.timeOf(grid.indexAt(time) + 1) : time);
  const drive = fitStreamDrive({ ...stream, end: closing(stream.end) }, clock);
  // Cycles are sought in what the covariates leave unexplained.
  const rest = drive ? { ...stream, times: drive.factor.undo(times) } : stream;
  const driven = (calendar: Calendar): Calendar => drive?.factor.onCalendar(calendar) ?? calendar;
  const period = dates ? undefined : findPeriod(rest, step);
  const days = dates ?? (period ? periodicDays(period) : undefined);
  const fit = (unobserved: TimeSpan[]): FittedCalendar => {
    if (!days)
      return { whole: driven(FLAT_CALENDAR), calendar: withoutSpans(driven(FLAT_CALENDAR), unobserved), cycles: [] };
    const settings = { days, holidays, step };
    const { shape, calendar } = fitCalendar({ ...rest, end: closing(stream.end), unobserved }, settings);
    const cycles = describeCycles(shape, settings);
    const hasHolidays = shape.holidays !== undefined;
    const whole = driven(calendar);
    return { whole, calendar: withoutSpans(whole, unobserved), cycles, hasHolidays };
  };
  const year = days?.dated ? 365.25 * days.length : undefined;
  const first = fit(stream.unobserved);
  const outages = findUnexplainedGaps(stream, first.calendar, year);
  const silent = outages
    .map(({ start, end }) => ({ start: closing(start), end }))
    .filter(({ start, end }) => end > start);
  const { whole, calendar, cycles, hasHolidays } =
    silent.length > 0 ? fit(joinSpans([...stream.unobserved, ...silent])) : first;
  const slack = Math.max(SLACK * step, grid ? 8 * Number.EPSILON * Math.abs(stream.end) : 0);
  return {
    day: days?.length,
    days,
    calendar: whole,
    year,
    step,
    slack,
    exposureThrough: (time) => calendar.exposureAt(closing(time + slack)),
    timeAt: (exposure) => (grid ? grid.timeOf(grid.indexAt(calendar.timeAt(exposure))) : calendar.timeAt(exposure)),
    countThrough: (time) => countBefore(times, time + slack, true),
    stepsIn: (from, to) => grid && grid.indexAt(to + slack) - grid.indexAt(from + slack),
    outages: silent,
    cycles,
    drive,
    guessedRegion: hasHolidays && holidays?.guessed ? holidays.region : undefined,
  };
}

/** In steps of the grid: how far before its next point a stream of counts ends. For dates it is a second. */
const LAST_MOMENT = 1 / 86_400;
/** Times on a grid are taken for counts by period once a step holds this many events on average. */
const LEAST_EVENTS_A_STEP = 0.5;

/**
 * The last time that a window covers. Counts by period are stamped with each period's start, so a window that ends
 * where the next period starts holds nothing of that period, and must not show it as empty.
 */
export function lastCoveredTime(times: Float64Array, end: number, clock: Clock): number {
  if (times.length < 2 || !(end > times[times.length - 1])) return end;
  const { grid } = findGrid(times, clock);
  if (!grid || (times.length * grid.step) / (end - times[0]) < LEAST_EVENTS_A_STEP) return end;
  const isOnGrid = Math.abs(grid.timeOf(grid.indexAt(end)) - end) < SLACK * grid.step;
  return isOnGrid ? end - LAST_MOMENT * grid.step : end;
}

function findGrid(times: Float64Array, clock: Clock): { grid?: Grid; days?: Days } {
  const recent = recentDistinct(times);
  const days = clock.kind === "date" ? localDays(clock) : undefined;
  if (clock.kind === "date" && days) {
    // Dates with no time of day lie at one local time, or at one time in UTC.
    for (const candidate of [days, localDays({ kind: "date", unit: clock.unit })]) {
      const daily = dailyGrid(recent, candidate);
      if (daily) return daily;
    }
  }
  const sequences = [{ id: "", times: recent, marks: new Int32Array(0) }];
  const resolution = detectResolution({ sequences, marks: [], clock });
  // Among distinct times, a grid with no empty point looks like a schedule.
  const found = resolution.rounded ? resolution.step : resolution.schedule;
  if (!found || recent.length < 10) return { days };
  const step = Math.min(found, (days?.length ?? Infinity) / 24);
  // Where ties were nudged apart, the first of them is the one on the grid.
  const origin = recent[countBefore(recent, recent[recent.length - 1] - step / 4)];
  // A step that is tiny beside the gaps changes nothing.
  if (step < (1e-3 * (origin - recent[0])) / recent.length) return { days };
  return {
    days,
    grid: {
      step,
      indexAt: (time) => Math.floor((time - origin) / step + SLACK / 2),
      timeOf: (index) => origin + index * step,
    },
  };
}

function recentDistinct(times: Float64Array): Float64Array {
  const distinct: number[] = [];
  for (let end = times.length; end > 0 && distinct.length < RECENT_EVENTS; ) {
    const time = times[--end];
    distinct.push(time);
    if (times[end - 1] === time) end = countBefore(times, time);
  }
  return Float64Array.from(distinct.reverse());
}

/** Where all events come at one time of day, that time begins the day. */
function dailyGrid(times: Float64Array, days: Days): { grid: Grid; days: Days } | undefined {
  const latest = times.subarray(-200);
  const shareOf = (time: number): number => days.positionAt(time) - Math.floor(days.positionAt(time));
  const share = shareOf(latest[latest.length - 1]);
  const others = latest.filter((time) => Math.abs(shareOf(time) - share) > 1e-7).length;
  if (latest.length < 2 || others > 0.02 * latest.length) return undefined;
  const positionAt = (time: number): number => days.positionAt(time) - share + 1e-10;
  const timeAt = (position: number): number => days.timeAt(position + share);
  return {
    grid: { step: days.length, indexAt: (time) => Math.floor(positionAt(time)), timeOf: timeAt },
    days: { ...days, positionAt, timeAt },
  };
}
