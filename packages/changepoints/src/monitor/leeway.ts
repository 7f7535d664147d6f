import type { TimeSpan } from "@aftershock/events";
import type { StreamClock } from "@aftershock/inference/streams";
import { sum } from "@aftershock/numerics";
import { type Days, dateOf, weekdayOf } from "@aftershock/process/calendar";
import type { Feed } from "./feed";
import type { QuietDays } from "./quiet-days";

/** How far a day has shown itself to be an ordinary one. */
export interface DayState {
  day: number;
  /** The log-likelihood ratio of an ordinary day to a holiday. Once it has passed `PROOF` it is infinite. */
  proof: number;
  /** The working days in a row before this one that stayed quiet, and that no list explains. */
  streak: number;
}

/** The least and the most of its exposure that a cell may hold with nothing amiss, as shares. */
export interface CellLeeway {
  low: number;
  high: number;
  /** Whether its day may still be a holiday, so that nothing should be learnt from it. */
  isDoubtful: boolean;
  state?: DayState;
}

const SEEN = { low: 1, high: 1 };

const PROOF = 5;
const UNSEEN = { low: 0.05, high: 8 };
const HALF_SEEN = { low: 0.5, high: 1.5 };
/** Days of the year, from 0: the weeks in which clocks change in most places, and those in which that is learnt. */
const CLOCK_CHANGES = [
  [66, 125],
  [274, 335],
];
/** A rate that changes by less than this factor in an hour needs no allowance for a change of the clocks. */
const GENTLE_SLOPE = 1.5;
/** The hours have moved if the steep ones miss their count by this many standard deviations, and by this share. */
const MOVED = { deviations: 5, share: 0.4 };

/** What the calendar cannot know: whether today is a holiday, where clocks change, and days that it has not seen. */
export class Leeway {
  /** Whether less than a week has been seen. */
  readonly isYoung: boolean;
  private readonly weekdaysSeen: number;
  private readonly isZoneKnown: boolean;
  /** The share of the mean rate that may come at any hour, since a few weeks say little of the quiet ones. */
  private readonly strayShare: number;
  private haveHoursMoved = false;
  /** The weekday with the fewest events, if it is far quieter than the others. A holiday is taken to be like it. */
  private readonly restDay?: number;

  constructor(
    feed: Feed,
    fittedAt: number,
    private readonly clock: StreamClock,
    private readonly days: Days,
    private readonly quiet: QuietDays | undefined,
  ) {
    const first = Math.ceil(days.positionAt(feed.start) - 1e-3);
    const today = this.dayAt(fittedAt);
    const week = Array.from({ length: 7 }, (_, later) => first + later);
    this.isYoung = today - first < 7;
    this.strayShare = Math.min(0.05, 1 / Math.max(1, today - first));
    this.weekdaysSeen = week.filter((day) => day < today && weekdayOf(day) < 5).length;
    this.isZoneKnown = feed.clock.kind === "date" && feed.clock.zone !== undefined;
    const exposures = week.map((_, later) => this.exposureOfDay(today + later));
    const least = Math.min(...exposures);
    if (least < 0.6 * Math.max(...exposures)) this.restDay = weekdayOf(today + exposures.indexOf(least));
  }

  /** For a cell that holds `count` events where `expected` are usual, and follows one that left `previous`. */
  of(cell: TimeSpan, count: number, expected: number, dispersion: number, previous?: DayState): CellLeeway {
    const day = this.dayAt(cell.start);
    const usual = this.exposure(cell, 0);
    let { low, high } = this.isYoung ? this.whileYoung(day) : SEEN;
    if (this.haveHoursMoved || this.mayClocksHaveChanged(day)) {
      const shifted = [-1, 1].map((hours) => this.exposure(cell, hours / 24) / usual);
      low *= Math.min(1, GENTLE_SLOPE * Math.min(...shifted));
      high *= Math.max(1, Math.max(...shifted) / GENTLE_SLOPE);
    }
    high += (this.strayShare * (cell.end - cell.start)) / usual;
    if (!this.quiet) return { low, high, isDoubtful: false };

    const state = previous?.day === day ? { ...previous } : { day, proof: 0, streak: this.streakAfter(previous) };
    const range = this.quiet.rangeOn(day, state.streak);
    high *= range?.most ?? 1;
    if (state.proof === Infinity || weekdayOf(day) === this.restDay) return { low, high, isDoubtful: false, state };
    const atRest =
      this.restDay === undefined ? undefined : this.exposure(cell, (this.restDay - weekdayOf(day) + 7) % 7) / usual;
    const share = Math.min(1, Math.max(range?.likely ?? 0.3, atRest ?? 0));
    state.proof += (-count * Math.log(share) - expected * (1 - share)) / dispersion;
    if (state.proof > PROOF) state.proof = Infinity;
    if (!range || state.proof === Infinity) return { low, high, isDoubtful: false, state };
    return { low: low * (range.least ?? Math.min(1, atRest ?? 1) / 8), high, isDoubtful: true, state };
  }

  /** Notes whether the steep hours of the latest days have strayed from the calendar, as after a change of the clocks. */
  checkHours(latest: (TimeSpan & { count: number; expected: number })[]): void {
    if (this.clock.step >= this.days.length / 4) return;
    this.haveHoursMoved = [-1, 1].some((hours) => {
      const steep = latest.filter((cell) => this.exposure(cell, hours / 24) > GENTLE_SLOPE * this.exposure(cell, 0));
      const count = sum(steep.map((cell) => cell.count));
      const expected = sum(steep.map((cell) => cell.expected));
      return Math.abs(count - expected) > Math.max(MOVED.deviations * Math.sqrt(expected + 1), MOVED.share * expected);
    });
  }

  dayAt(time: number): number {
    return Math.floor(this.days.positionAt(time) + 1e-7);
  }

  private whileYoung(day: number): { low: number; high: number } {
    if (this.weekdaysSeen < 2) return UNSEEN;
    return weekdayOf(day) < 5 ? HALF_SEEN : { low: UNSEEN.low, high: HALF_SEEN.high };
  }

  private mayClocksHaveChanged(day: number): boolean {
    if (this.isZoneKnown || this.clock.step >= this.days.length / 4) return false;
    const { yearDay } = dateOf(day);
    return CLOCK_CHANGES.some(([first, last]) => yearDay >= first && yearDay <= last);
  }

  private streakAfter(previous: DayState | undefined): number {
    if (!previous) return 0;
    const { day, proof, streak } = previous;
    if (this.quiet?.isListed(day) || this.exposureOfDay(day) < 0.7 * this.days.length) return streak;
    return proof < 0 ? streak + 1 : 0;
  }

  private exposureOfDay(day: number): number {
    return this.exposure({ start: this.days.timeAt(day), end: this.days.timeAt(day + 1) }, 0);
  }

  private exposure({ start, end }: TimeSpan, daysLater: number): number {
    const shift = daysLater * this.days.length;
    return Math.max(
      1e-300,
      this.clock.calendar.exposureAt(end + shift) - this.clock.calendar.exposureAt(start + shift),
    );
  }
}
