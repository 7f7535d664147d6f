import { countBefore, type TimeSpan } from "@aftershock/events";
import type { Calendar } from "./calendar";
import type { Stream } from "./daily-counts";

/** A gap is an outage if it lacks at least this many events, and this many times as many as any ordinary gap. */
const LEAST_MISSING = 30;
const STANDS_OUT = 5;
const MOST_OUTAGES = 3;
const NEIGHBOURS = 30;

/**
 * Gaps between events that the rates on both sides cannot explain, and whose like the stream has not otherwise seen.
 * They are measured on the calendar's clock, so that a night is none. Nor is a gap that recurs a `year` apart.
 */
export function findUnexplainedGaps({ times, end: until }: Stream, calendar: Calendar, year?: number): TimeSpan[] {
  const meanGap = (times[times.length - 1] - times[0]) / times.length;
  const gaps: (TimeSpan & { missing: number })[] = [];
  for (let next = 5; next < times.length - 5; next++) {
    if (!(times[next] - times[next - 1] > 5 * meanGap)) continue;
    const start = times[next - 1];
    const end = times[next];
    const opening = calendar.exposureAt(start);
    const closing = calendar.exposureAt(end);
    const length = closing - opening;
    // Most long gaps are nights and weekends, which are short on this clock.
    if (length < meanGap) continue;
    // Each side is judged over a few events and over a time like the gap's, so that a burst beside it does not count.
    const first = Math.max(0, Math.min(next - NEIGHBOURS, countBefore(times, 2 * start - end) - 1));
    const last = Math.min(times.length - 1, Math.max(next + NEIGHBOURS, countBefore(times, 2 * end - start)));
    const before = (next - 1 - first) / (opening - calendar.exposureAt(times[first]));
    const after = (last - next) / (calendar.exposureAt(times[last]) - closing);
    const missing = length * Math.min(before, after);
    if (missing > LEAST_MISSING / STANDS_OUT && missing < Infinity) gaps.push({ start, end, missing });
  }
  if (!gaps.some(({ missing }) => missing >= LEAST_MISSING)) return [];
  gaps.sort((a, b) => b.missing - a.missing);
  // Where events come in batches, every gap lacks a batch.
  const batch = times.length / (1 + times.reduce((count, time, event) => count + Number(time > times[event - 1]), 0));
  const count = gaps
    .slice(0, MOST_OUTAGES)
    .findLastIndex(
      ({ missing }, rank) => missing >= Math.max(LEAST_MISSING, 5 * batch, STANDS_OUT * (gaps[rank + 1]?.missing ?? 0)),
    );
  const recurs = ({ start, end }: TimeSpan, shift: number): boolean => {
    const from = start + shift + (end - start) / 8;
    const to = Math.min(until, end + shift - (end - start) / 8);
    return from > times[0] && to > from && countBefore(times, to) === countBefore(times, from);
  };
  return gaps
    .slice(0, count + 1)
    .filter((gap) => !year || ![-year, year].some((shift) => recurs(gap, shift)))
    .map(({ start, end }) => ({ start, end }))
    .sort((a, b) => a.start - b.start);
}
