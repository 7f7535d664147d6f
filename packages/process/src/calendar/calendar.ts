import type { TimeSpan } from "@aftershock/events";
import { countAtMost } from "@aftershock/numerics";
import { type Days, dateOf, weekdayOf } from "./days";
import type { HolidayDay, Holidays } from "./holidays";

/** Quarters of an hour. */
export const SLOTS = 96;

/** The factors by which the rate of events varies with the calendar. Each list averages about 1. It is plain JSON. */
export interface CalendarShape {
  /** From Monday. */
  weekdays: number[];
  /** [weekdays, SLOTS]; left out where the time of day does not matter. */
  slots?: number[];
  monthDays?: number[];
  yearDays?: number[];
  /** Single dates, by day of the year, that were unusually quiet in earlier years. */
  specialDates?: Record<number, number>;
  /** By kind, and by `holidayKey`. */
  holidays?: Record<string, number>;
}

export function holidayKey({ kind, name }: HolidayDay): string {
  return `${kind}: ${name}`;
}

/** The factor of a whole day. */
export function dayFactor(shape: CalendarShape, holidays: Holidays | undefined, day: number): number {
  let factor = shape.weekdays[weekdayOf(day)];
  if (shape.monthDays) factor *= shape.monthDays[dateOf(day).monthDay];
  if (shape.yearDays) factor *= shape.yearDays[dateOf(day).yearDay];
  if (shape.specialDates) factor *= shape.specialDates[dateOf(day).yearDay] ?? 1;
  const holiday = shape.holidays && holidays?.on(day);
  return holiday ? factor * (shape.holidays?.[holidayKey(holiday)] ?? shape.holidays?.[holiday.kind] ?? 1) : factor;
}

/** Time, stretched so that the calendar's cycles vanish. Its unit is the clock's: an average day lasts a day. */
export interface Calendar {
  /** How fast the stretched time runs. */
  rateAt(time: number): number;
  /** The stretched time, from an arbitrary zero. It never falls. */
  exposureAt(time: number): number;
  /** The inverse of `exposureAt`. */
  timeAt(exposure: number): number;
}

export const FLAT_CALENDAR: Calendar = { rateAt: () => 1, exposureAt: (time) => time, timeAt: (exposure) => exposure };

/** One day's rates in real time: [slots], with the exposure before each slot and after the last. */
interface Profile {
  rates: Float64Array;
  exposures: Float64Array;
}

interface LaidDay {
  start: number;
  end: number;
  exposure: number;
  factor: number;
  profile: Profile;
}

/** Further from its first day than this, a calendar has no cycles, so that no question lays out days without end. */
const MOST_DAYS = 40_000;

/** A calendar with cycles. Days are laid out as they are asked for, from `firstDay` in both directions. */
export class CyclicCalendar implements Calendar {
  private readonly later: LaidDay[] = [];
  private readonly earlier: LaidDay[] = [];
  private readonly profiles: Profile[];
  private readonly slotLength: number;

  constructor(
    private readonly days: Days,
    private readonly firstDay: number,
    private readonly factorOf: (day: number) => number,
    slots?: number[],
    /** Whether events are recorded by their dates, with no times of day. */
    private readonly isByDate = false,
  ) {
    this.slotLength = days.length / SLOTS;
    this.profiles = Array.from({ length: 7 }, (_, weekday) =>
      this.profileOf(Float64Array.from({ length: SLOTS }, (_, slot) => slots?.[weekday * SLOTS + slot] ?? 1)),
    );
    this.later.push(this.lay(0, days.timeAt(firstDay), days.timeAt(firstDay + 1)));
  }

  rateAt(time: number): number {
    const day = this.dayAt(time);
    if (!(time >= day.start && time < day.end)) return 1;
    return day.factor * day.profile.rates[this.slotAt(day, time)];
  }

  exposureAt(time: number): number {
    const day = this.dayAt(time);
    if (time < day.start) return day.exposure + time - day.start;
    if (!(time < day.end)) return endOf(day) + time - day.end;
    const slot = this.slotAt(day, time);
    const { rates, exposures } = day.profile;
    return day.exposure + day.factor * (exposures[slot] + rates[slot] * (time - day.start - slot * this.slotLength));
  }

  timeAt(exposure: number): number {
    let low = 0;
    let high = 1;
    while (low > -MOST_DAYS && this.day(low).exposure > exposure) low = Math.max(2 * low - 1, -MOST_DAYS);
    while (high < MOST_DAYS && this.day(high).exposure <= exposure) {
      high = Math.min(high < this.later.length - 1 ? this.later.length - 1 : high + 1 + (high >> 3), MOST_DAYS);
    }
    for (high++; high - low > 1; ) {
      const middle = (low + high) >> 1;
      if (this.day(middle).exposure <= exposure) low = middle;
      else high = middle;
    }
    const day = this.day(low);
    if (exposure < day.exposure) return day.start + exposure - day.exposure;
    if (!(exposure < endOf(day))) return day.end + exposure - endOf(day);
    const { rates, exposures } = day.profile;
    const within = (exposure - day.exposure) / day.factor;
    const slot = Math.min(countAtMost(exposures, within), rates.length) - 1;
    return day.start + slot * this.slotLength + (within - exposures[slot]) / rates[slot];
  }

  private slotAt({ start, profile }: LaidDay, time: number): number {
    return Math.min(profile.rates.length - 1, Math.floor((time - start) / this.slotLength));
  }

  private dayAt(time: number): LaidDay {
    const guess = Math.floor((time - this.later[0].start) / this.days.length) || 0;
    let index = Math.max(-MOST_DAYS, Math.min(MOST_DAYS, guess));
    while (index > -MOST_DAYS && time < this.day(index).start) index--;
    while (index < MOST_DAYS && time >= this.day(index).end) index++;
    return this.day(index);
  }

  private day(index: number): LaidDay {
    const { later, earlier, days, firstDay } = this;
    while (later.length <= index) {
      const last = later[later.length - 1];
      const day = this.lay(later.length, last.end, days.timeAt(firstDay + later.length + 1));
      day.exposure = endOf(last);
      later.push(day);
    }
    while (earlier.length < -index) {
      const next = earlier.at(-1) ?? later[0];
      const day = this.lay(-earlier.length - 1, days.timeAt(firstDay - earlier.length - 1), next.start);
      day.exposure = next.exposure - endOf(day);
      earlier.push(day);
    }
    return index >= 0 ? later[index] : earlier[-index - 1];
  }

  private lay(index: number, start: number, end: number): LaidDay {
    const day = this.firstDay + index;
    const count = Math.round((end - start) / this.slotLength);
    let profile = this.profiles[weekdayOf(day)];
    if (count !== SLOTS) {
      // The clocks change: each real quarter of an hour takes the rate of the time that they then show.
      const usual = profile.rates;
      const rates = Float64Array.from({ length: count }, (_, slot) => {
        const shown = Math.floor((this.days.positionAt(start + (slot + 0.5) * this.slotLength) - day) * SLOTS);
        return usual[shown] ?? 1;
      });
      // With no times of day, a short day holds as many events as any other.
      profile = this.profileOf(this.isByDate ? rates.fill(SLOTS / count) : rates);
    }
    return { start, end, exposure: 0, factor: this.factorOf(day), profile };
  }

  private profileOf(rates: Float64Array): Profile {
    const exposures = new Float64Array(rates.length + 1);
    for (const [slot, rate] of rates.entries()) exposures[slot + 1] = exposures[slot] + rate * this.slotLength;
    return { rates, exposures };
  }
}

function endOf({ exposure, factor, profile }: LaidDay): number {
  return exposure + factor * profile.exposures[profile.rates.length];
}

/** A calendar that stands still during `spans`, which are ascending and apart. */
export function withoutSpans(calendar: Calendar, spans: TimeSpan[]): Calendar {
  if (spans.length === 0) return calendar;
  const starts = spans.map(({ start }) => start);
  const lost = [0];
  const stops = spans.map(({ start, end }, index) => {
    const exposure = calendar.exposureAt(start);
    lost.push(lost[index] + calendar.exposureAt(end) - exposure);
    return exposure - lost[index];
  });
  const isInside = (time: number, begun: number): boolean => begun > 0 && time < spans[begun - 1].end;
  return {
    rateAt: (time) => (isInside(time, countAtMost(starts, time)) ? 0 : calendar.rateAt(time)),
    exposureAt: (time) => {
      const begun = countAtMost(starts, time);
      return isInside(time, begun) ? stops[begun - 1] : calendar.exposureAt(time) - lost[begun];
    },
    timeAt: (exposure) => calendar.timeAt(exposure + lost[countAtMost(stops, exposure)]),
  };
}
