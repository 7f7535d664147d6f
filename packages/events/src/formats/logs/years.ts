import { DAY } from "../../time/clock";
import { calendarDay } from "../../time/date-text";
import { parseTime } from "../../time/parse-time";
import { parseLines, type TextFile } from "../lines";

/** Entries may be out of order by this many days without a year having turned. */
const DISORDER_DAYS = 31;
const YEAR_DAYS = 366;

/** Counts the new years that pass in a log whose stamps, such as "03-09T14:05:09", have none. */
class YearCounter {
  years = 0;
  private previous = Number.NaN;

  /** `direction` is 1 if the oldest entry comes first, and -1 if the newest does. */
  constructor(private readonly direction: number) {}

  /** The year of the next stamp, counted from that of the first. */
  next(stamp: string): number {
    const day = dayOf(stamp, 2000) / DAY;
    const step = this.direction * (day - this.previous);
    if (step < -DISORDER_DAYS) this.years += this.direction;
    else if (step > YEAR_DAYS - 3) this.years -= this.direction;
    if (!Number.isNaN(day)) this.previous = day;
    return this.years;
  }
}

function dayOf(stamp: string, year: number): number {
  return calendarDay(year, Number(stamp.slice(0, 2)), Number(stamp.slice(3, 5)));
}

/**
 * Reads a log through to settle its years, and returns a maker of functions that put the year on each stamp in turn.
 * Without `--year`, the log is as recent as it can be without running past `--end` or today.
 */
export async function findYears(
  file: TextFile,
  stampIn: (line: string) => string | undefined,
): Promise<() => (stamp: string) => string> {
  const head = file.head.map(stampIn).filter((stamp) => stamp !== undefined);
  const order = head.slice(1).map((stamp, index) => (stamp > head[index] ? 1 : stamp < head[index] ? -1 : 0));
  const direction = order.reduce<number>((sum, step) => sum + step, 0) < -1 ? -1 : 1;
  const counter = new YearCounter(direction);
  const leapDays = new Set<number>();
  let earliest = 0;
  let latest = { years: 0, stamp: "" };
  const note = (line: string): void => {
    const stamp = stampIn(line);
    if (stamp === undefined || Number.isNaN(dayOf(stamp, 2000))) return;
    const years = counter.next(stamp);
    if (stamp.startsWith("02-29")) leapDays.add(years);
    earliest = Math.min(earliest, years);
    if (years > latest.years || (years === latest.years && stamp > latest.stamp)) latest = { years, stamp };
  };
  for await (const _ of parseLines(file, () => ({ line: note })));

  const { year: given, end } = file.options;
  let first = (given ?? 0) - earliest;
  if (given === undefined) {
    const clock = { kind: "date", unit: "millisecond" } as const;
    // Clocks to the east are up to a day ahead.
    const bound = DAY + (typeof end === "string" ? parseTime(end, clock, "--end", file.options) : Date.now());
    const [leapDay] = leapDays;
    const fits = (year: number): boolean =>
      !(dayOf(latest.stamp, year + latest.years) > bound) &&
      (leapDay === undefined || !Number.isNaN(dayOf("02-29", year + leapDay)));
    first = new Date(bound).getUTCFullYear() - latest.years;
    for (let tries = 0; tries < 8 && !fits(first); tries++) first--;
    const span = latest.years > earliest ? `to run from ${first + earliest} into ` : "to be of ";
    file.findings.warn(
      `The log gives no year, so it was assumed ${span}${first + latest.years}. Pass --year with the year in which it begins.`,
      "year",
    );
  }
  return () => {
    const years = new YearCounter(direction);
    return (stamp) => `${first + years.next(stamp)}-${stamp}`;
  };
}
