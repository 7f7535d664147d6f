import { counted, InputError } from "@aftershock/base";
import { timeRange } from "../describe";
import { countEvents, type EventLog } from "../event-log";
import { describeTime } from "../time/calendar";
import { formatDuration, UNIT_MILLISECONDS } from "../time/clock";
import type { Extent } from "./dataset";

/** New events lie so far from the data that a wrong year or unit is likelier than a long silence. */
export class DistantEvents extends InputError {}

/** Dates are distant if they are this many years before the data and more than the data's own span. */
const YEARS_BEFORE = 10;
/** Plain numbers have no calendar to go by, so they must be this many times the data's span away. */
const SPANS_AWAY = 1000;
/** Fewer events than this say too little of the span that is usual. */
const FEWEST_TO_JUDGE = 20;

/**
 * Throws `DistantEvents` for new `times` that an empty stretch separates from `log`, if that is too long to be believed
 * and they are not `allowed`. Returns a warning of any such stretch that is longer than the data themselves. A date
 * up to the present is never refused for being late, since a feed may resume after any pause.
 */
export function checkDistance(
  log: EventLog & { extent?: Extent },
  times: Float64Array,
  allowed: boolean,
  now = Date.now(),
): string[] {
  const range = log.extent ?? timeRange(log);
  if (!range) return [];
  const { clock } = log;
  const span = range.end - range.start;
  const unit = clock.kind === "date" ? UNIT_MILLISECONDS[clock.unit] : 1;
  const year = UNIT_MILLISECONDS.year / unit;
  const isJudged = (log.extent?.events ?? countEvents(log)) >= FEWEST_TO_JUDGE && span > 0;
  const isUnbelievable = (gap: number, time: number): boolean => {
    if (clock.kind === "number") return isJudged && gap > SPANS_AWAY * span;
    if (time < range.start) return gap > Math.max(span, YEARS_BEFORE * year);
    const present = now / unit;
    return time > present + year && gap > (range.end > present ? Math.max(span, year) : year);
  };
  const sorted = times.toSorted();
  const sides = [
    { word: "before", edge: range.start, beyond: sorted.filter((time) => time < range.start).reverse() },
    { word: "after", edge: range.end, beyond: sorted.filter((time) => time > range.end) },
  ];
  return sides.flatMap(({ word, edge, beyond }) => {
    const neighbour = (index: number): number => beyond[index - 1] ?? edge;
    const gapAt = (index: number): number => {
      const [from, to] = [neighbour(index), beyond[index]].sort((left, right) => left - right);
      const overlaps = (log.unobserved ?? []).map(({ start, end }) => Math.min(to, end) - Math.max(from, start));
      return overlaps.reduce((gap, overlap) => gap - Math.max(0, overlap), to - from);
    };
    const describe = (index: number): string =>
      `${counted(beyond.length - index, "event")} ${beyond.length - index === 1 ? "lies" : "lie"} ` +
      `${formatDuration(Math.abs(beyond[index] - neighbour(index)), clock)} or more ${word} all others ` +
      `(${describeTime(beyond[index], clock)}; the dataset runs from ${describeTime(range.start, clock)} to ${describeTime(range.end, clock)})`;
    const refused = beyond.findIndex((time, index) => isUnbelievable(gapAt(index), time));
    if (refused >= 0 && !allowed) {
      throw new DistantEvents(
        `${describe(refused)}. Nothing was added. Check the times, and if they are right, pass --allow-distant (allowDistant in the API).`,
      );
    }
    const doubted = refused >= 0 || !isJudged ? refused : beyond.findIndex((_, index) => gapAt(index) > span);
    if (doubted < 0) return [];
    return `${describe(doubted)}. Models take the time between as a true silence, unless it is marked as unobserved.`;
  });
}
