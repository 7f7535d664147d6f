import { countBefore, joinSpans, type TimeSpan } from "@aftershock/events";
import { fitStreamClock, type StreamClock } from "@aftershock/inference/streams";
import { localDays } from "@aftershock/process/calendar";
import { abnormalSpans, type Episode } from "./episodes";
import type { Feed } from "./feed";
import { Leeway } from "./leeway";
import { findQuietDays, LEAST_DAILY_EVENTS, type QuietDays } from "./quiet-days";

const CELL_EVENTS = 2;
const MOST_CELLS = 12_000;
/** The past that windows are measured on: a year, or longer to hold this many events. */
const PAST_EVENTS = 4000;
/** With no calendar, a day is taken to hold this many events. */
const DAILY_EVENTS = 100;
const LEAST_STRETCH_EVENTS = 20;
const YEAR_DAYS = 365.25;

/**
 * The calendar that was learnt before `fittedAt`, and the cells that it cuts time into. Cells hold about equal
 * exposure, so a night is one cell and a busy hour many. Each includes its start and not its end.
 */
export class Layout {
  readonly clock: StreamClock;
  readonly leeway?: Leeway;
  readonly quiet?: QuietDays;
  /** Where the past that is measured begins. */
  readonly start: number;
  /** The mean number of events for each unit of exposure. */
  readonly rate: number;
  /** The exposure of a full cell. */
  readonly cell: number;
  /** The length of a day, or of what stands for one in a stream that is sparse, young or has no days. */
  readonly stretch: number;
  /** The length that the rate of false alarms is stated for. */
  readonly year: number;
  /** Time that is left out, in order: what was unobserved, days off, and surges and drops. */
  private readonly omitted: TimeSpan[];
  private readonly omittedEnds: Float64Array;

  constructor(
    readonly feed: Feed,
    readonly fittedAt: number,
    episodes: Episode[],
  ) {
    const { times } = feed;
    const dates = feed.clock.kind === "date" ? localDays(feed.clock) : undefined;
    // The events of the latest time are left out, since more of them may be to come.
    const past = times.subarray(0, countBefore(times, times[countBefore(times, fittedAt) - 1]));
    const end = past[past.length - 1];
    const isBusy = dates && past.length * dates.length >= LEAST_DAILY_EVENTS * (end - feed.start);
    this.quiet = isBusy ? findQuietDays(feed, fittedAt, dates, episodes) : undefined;
    const abnormal = [...abnormalSpans(episodes, dates?.length), ...(this.quiet?.spans ?? [])];
    const unobserved = joinSpans([...feed.unobserved, ...abnormal]);
    this.clock = fitStreamClock({ times: past, start: feed.start, end, unobserved }, feed.clock);
    this.omitted = joinSpans([...unobserved, ...this.clock.outages]);
    this.omittedEnds = Float64Array.from(this.omitted, (span) => span.end);
    const { days, day } = this.clock;
    this.leeway = dates && days && new Leeway(feed, fittedAt, this.clock, days, this.quiet);

    const usualDay = day ?? Math.max(1, (DAILY_EVENTS * (end - past[0])) / past.length);
    this.year = YEAR_DAYS * usualDay;
    const earliest = Math.min(end - this.year, past[Math.max(0, past.length - PAST_EVENTS)]);
    this.start = past[countBefore(past, earliest)];
    const exposure = Math.max(this.exposureAt(fittedAt) - this.exposureAt(this.start), 1e-3 * (end - this.start));
    this.rate = Math.max(1, this.count(this.start, fittedAt)) / exposure;
    this.cell = Math.max(CELL_EVENTS / this.rate, exposure / MOST_CELLS);
    this.stretch = Math.min(Math.max(usualDay, LEAST_STRETCH_EVENTS / this.rate), exposure / 6);
  }

  /** The exposure before a time. Where times are rounded, an event stands for the step that follows it. */
  exposureAt(time: number): number {
    return this.clock.exposureThrough(time - this.clock.step / 2);
  }

  /** The end of the cell that starts here. */
  edgeAfter(start: number): number {
    const { clock, leeway } = this;
    let target = this.exposureAt(start) + this.cell;
    // A holiday is a whole day, so no cell reaches from one day into the next.
    if (this.quiet && leeway && clock.days) {
      target = Math.min(target, this.exposureAt(clock.days.timeAt(leeway.dayAt(start) + 1)));
    }
    if (clock.step > 0) target = Math.max(target, clock.exposureThrough(start));
    const end = clock.timeAt(target + Math.max(1e-11 * this.cell, 4 * Number.EPSILON * Math.abs(target)));
    return end > start + clock.slack ? end : start + Math.max(clock.step, this.cell);
  }

  /** The index of the first event at or after an edge. */
  indexAt(edge: number): number {
    return countBefore(this.feed.times, edge - this.clock.slack);
  }

  /** Calls `visit` with each run of indices [first, end) of the events in [from, to) that are not left out. */
  eachRun(from: number, to: number, visit: (first: number, end: number) => void): void {
    let start = from;
    for (let at = countBefore(this.omittedEnds, from, true); this.omitted[at]?.start < to; at++) {
      if (this.omitted[at].start > start) visit(this.indexAt(start), this.indexAt(this.omitted[at].start));
      start = this.omitted[at].end;
    }
    if (start < to) visit(this.indexAt(start), this.indexAt(to));
  }

  count(from: number, to: number): number {
    let count = 0;
    this.eachRun(from, to, (first, end) => {
      count += end - first;
    });
    return count;
  }
}
