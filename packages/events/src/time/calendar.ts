import { InputError } from "@aftershock/base";
import type { Clock } from "../event-log";
import { DAY, UNIT_MILLISECONDS } from "./clock";
import { Zones } from "./zones";

export const PERIOD_NAMES = ["hour", "day", "week", "month"] as const;
export type PeriodName = (typeof PERIOD_NAMES)[number];

/** The most periods that a span of time is cut into. */
export const MOST_PERIODS = 1000;

const HOUR = UNIT_MILLISECONDS.hour;
const WEEK = UNIT_MILLISECONDS.week;
/** 1970-01-05, the first Monday on the clock. */
const FIRST_MONDAY = 4 * DAY;
/** A first or last period no longer than this joins its neighbour. */
const SLIVER = UNIT_MILLISECONDS.minute;

type DateClock = Extract<Clock, { kind: "date" }>;

const zonesByName = new Map<string | undefined, Zones>();

/**
 * The local calendar of a clock of dates: that of its zone, or of UTC if it has none. A `time` is a number on the
 * clock. A `wall` time is what local clocks then show, as the milliseconds of the UTC date that reads the same.
 */
export class LocalCalendar {
  private readonly zones: Zones;
  private readonly unit: number;

  constructor({ unit, zone }: DateClock) {
    this.unit = UNIT_MILLISECONDS[unit];
    this.zones = zonesByName.get(zone) ?? new Zones(zone);
    zonesByName.set(zone, this.zones);
  }

  wallAt(time: number): number {
    // In days or years, a time on the hour can fall a rounding error short of it.
    const exact = time * this.unit;
    const whole = Math.round(exact);
    return this.zones.wall(Math.abs(exact - whole) < 1e-3 ? whole : exact);
  }

  /** A wall time that comes twice is the earlier; one that is skipped is read by the clock before the change. */
  timeAt(wall: number): number {
    return this.zones.instant({ wall }) / this.unit;
  }

  /** Local days since 1970-01-01. */
  dayAt(time: number): number {
    return Math.floor(this.wallAt(time) / DAY);
  }

  /** Hours since Monday's local midnight, in [0, 168). */
  hourOfWeekAt(time: number): number {
    return remainder(this.wallAt(time) - FIRST_MONDAY, WEEK) / HOUR;
  }

  /** The first time after `time` at which a period begins. Weeks begin on Monday. */
  nextBoundary(time: number, period: PeriodName): number {
    const wall = this.wallAt(time);
    // Hours are stepped in real time, so that one which the clocks repeat is a period of its own.
    if (period === "hour") return Math.round(time * this.unit + HOUR - remainder(wall, HOUR)) / this.unit;
    let next = nextWallBoundary(wall, period);
    while (this.timeAt(next) <= time) next = nextWallBoundary(next, period);
    return this.timeAt(next);
  }
}

/**
 * The ends of the local periods that cover `from` to `to`, both included. The first and last periods may be partial.
 * If one of them would last a minute or less, as after an origin of 23:59:59, it joins its neighbour.
 */
export function periodBoundaries(from: number, to: number, period: PeriodName, clock: Clock): number[] {
  if (clock.kind !== "date") {
    throw new InputError(
      `Counts by ${period} need dates, and the data's times are plain numbers. If they are dates, give --time-format.`,
    );
  }
  const calendar = new LocalCalendar(clock);
  const sliver = (SLIVER + 0.01) / UNIT_MILLISECONDS[clock.unit];
  const boundaries = [from];
  for (let time = calendar.nextBoundary(from + sliver, period); time < to - sliver; ) {
    if (boundaries.length === MOST_PERIODS) {
      throw new InputError(
        `By ${period} this is more than ${MOST_PERIODS.toLocaleString("en-US")} periods, which is the limit. ` +
          "Take longer periods, or a shorter horizon.",
      );
    }
    boundaries.push(time);
    time = calendar.nextBoundary(time, period);
  }
  return [...boundaries, to];
}

/** A time for a sentence: a number to six digits, or a local date and time to the second, with its zone. */
export function describeTime(time: number, clock: Clock): string {
  if (clock.kind === "number") return String(Math.abs(time) < 1e6 ? Number(time.toPrecision(6)) : Math.round(time));
  const wall = Math.floor(new LocalCalendar(clock).wallAt(time) / 1000) * 1000;
  return `${wallText(wall).replace("T", " ")} ${clock.zone ?? "UTC"}`;
}

/** A wall time in ISO 8601 with no zone, and no finer than it needs. */
export function wallText(wall: number): string {
  const length = wall % DAY === 0 ? 10 : wall % 60_000 === 0 ? 16 : wall % 1000 === 0 ? 19 : 23;
  return new Date(wall).toISOString().slice(0, length);
}

function nextWallBoundary(wall: number, period: Exclude<PeriodName, "hour">): number {
  if (period === "day") return (Math.floor(wall / DAY) + 1) * DAY;
  if (period === "week") return (Math.floor((wall - FIRST_MONDAY) / WEEK) + 1) * WEEK + FIRST_MONDAY;
  const date = new Date(Math.floor(wall / DAY) * DAY);
  return date.setUTCMonth(date.getUTCMonth() + 1, 1);
}

function remainder(value: number, divisor: number): number {
  return value - Math.floor(value / divisor) * divisor;
}
