import { countBefore, type EventLog, joinSpans } from "@aftershock/events";
import { fitStreamClock, poolSequences } from "@aftershock/inference/streams";
import { type Holidays, localDays } from "@aftershock/process/calendar";
import { findQuietDays, LEAST_DAILY_EVENTS } from "./monitor/quiet-days";

/** Time, stretched so that the calendar's cycles vanish. The data begin and end at the same times on it. */
export interface CalendarTime {
  /** What it allows for, in words. */
  cycles: string[];
  stretch(time: number): number;
  /** The inverse of `stretch`. */
  restore(stretched: number): number;
}

/** This share of plain time is mixed in, so that events at hours that are taken to be closed stay apart. */
const PLAIN_SHARE = 0.003;
/** With plain numbers, fewer cycles than this may well be the changes that are looked for. */
const LEAST_CYCLES = 20;
const LEAST_EVENTS = 50;

/** Undefined if the log shows no cycles and no holidays. */
export function findCalendarTime(log: EventLog, holidays: Holidays | undefined): CalendarTime | undefined {
  const { clock } = log;
  if (clock.kind === "number" && log.sequences.length > 1) return undefined;
  const stream = poolSequences(log);
  const { start, end, times } = stream;
  if (times.length < LEAST_EVENTS) return undefined;
  const days = clock.kind === "date" ? localDays(clock) : undefined;
  // In a busy stream each holiday has a level of its own. In a sparse one, only all of them together show theirs.
  const isBusy = days && times.length * days.length >= LEAST_DAILY_EVENTS * (end - start);
  const daysOff = isBusy ? findQuietDays({ ...stream, holidays }, end, days, [], Infinity).holidays : [];
  const unobserved = joinSpans([...stream.unobserved, ...daysOff.map(({ span }) => span)]);
  const { calendar, cycles, day = 0 } = fitStreamClock({ ...stream, unobserved }, clock, isBusy ? undefined : holidays);
  if (cycles.length + daysOff.length === 0 || (!days && end - start < LEAST_CYCLES * day)) return undefined;

  const starts = Float64Array.from(daysOff, ({ span }) => span.start);
  const lostBy = (index: number, time: number): number => {
    const { span, ratio } = daysOff[index];
    return (1 - ratio) * (calendar.exposureAt(Math.min(time, span.end)) - calendar.exposureAt(span.start));
  };
  const lostBefore = [0];
  for (const index of daysOff.keys()) lostBefore.push(lostBefore[index] + lostBy(index, Infinity));
  const exposureAt = (time: number): number => {
    const latest = countBefore(starts, time) - 1;
    return calendar.exposureAt(time) - (latest < 0 ? 0 : lostBefore[latest] + lostBy(latest, time));
  };
  const origin = exposureAt(start);
  const scale = ((1 - PLAIN_SHARE) * (end - start)) / (exposureAt(end) - origin);
  const stretch = (time: number): number => start + scale * (exposureAt(time) - origin) + PLAIN_SHARE * (time - start);
  const restore = (stretched: number): number => {
    const reach = Math.max(day, end - start);
    let low = start - reach;
    let high = end + reach;
    for (let middle = start; middle > low && middle < high; middle = (low + high) / 2) {
      if (stretch(middle) < stretched) low = middle;
      else high = middle;
    }
    // An event's own time comes back exactly.
    const next = countBefore(times, high);
    return [times[next], times[next - 1], start, end].find((time) => stretch(time ?? high) === stretched) ?? high;
  };
  return { cycles: daysOff.length > 0 ? [...cycles, "holidays"] : cycles, stretch, restore };
}
