import { Random } from "@aftershock/base";
import { type Clock, type EventLog, LocalCalendar, UNMARKED } from "@aftershock/events";

export const NUMBERS: Clock = { kind: "number" };
export const NEW_YORK = { kind: "date", unit: "day", zone: "America/New_York" } as const;

/** An ISO 8601 time, in days. */
export function day(text: string): number {
  return Date.parse(text) / 86_400_000;
}

/** A Poisson process on (from, to] whose rate never passes `highest`, by thinning. */
export function poissonTimes(
  rateAt: (time: number) => number,
  highest: number,
  from: number,
  to: number,
  seed = 1,
): number[] {
  const random = new Random(seed);
  const times: number[] = [];
  for (let time = from + random.exponential() / highest; time <= to; time += random.exponential() / highest) {
    if (random.uniform() * highest < rateAt(time)) times.push(time);
  }
  return times;
}

export function steadyTimes(rate: number, from: number, to: number, seed = 1): number[] {
  return poissonTimes(() => rate, rate, from, to, seed);
}

/** Three events an hour from 09:00 to 13:00 in New York, on weekdays that are not `closed`. */
export function officeTimes(from: string, to: string, closed: string[] = []): number[] {
  const calendar = new LocalCalendar(NEW_YORK);
  const closedDays = new Set(closed.map(day));
  const rateAt = (time: number): number => {
    const hour = calendar.hourOfWeekAt(time);
    return hour < 120 && hour % 24 >= 9 && hour % 24 < 13 && !closedDays.has(calendar.dayAt(time)) ? 72 : 0;
  };
  return poissonTimes(rateAt, 72, day(from), day(to));
}

export function streamLog(
  times: number[],
  clock: Clock = NUMBERS,
  markOf: (time: number) => string = () => UNMARKED,
): EventLog {
  const sorted = Float64Array.from(times).sort();
  const names = Array.from(sorted, markOf);
  const marks = [...new Set(names)];
  return {
    sequences: [{ id: "0", times: sorted, marks: Int32Array.from(names, (name) => marks.indexOf(name)) }],
    marks,
    clock,
  };
}
