import { type Clock, type EventSequence, LocalCalendar, UNIT_MILLISECONDS } from "@aftershock/events";
import { countAtMost, mean } from "@aftershock/numerics";

const HOURS = 168;
const FEWEST_EVENTS = 200;
/** An hour's count is shrunk towards its day's times its hour of the day's, as if by this many events. */
const PRIOR_EVENTS = 20;
const SLOWEST_HOUR = 0.01;

/** A clock that runs as fast as cases move at each hour of the week. With no pace given it is the plain clock. */
export class WorkingWeek {
  private readonly calendar?: LocalCalendar;
  private readonly hourLength: number = 1;
  /** The working hours from Monday's midnight to the start of each hour, and to the week's end. */
  private readonly worked = new Float64Array(HOURS + 1);

  constructor(
    clock: Clock,
    private readonly pace: number[] = [],
  ) {
    if (pace.length === 0 || clock.kind !== "date") return;
    this.calendar = new LocalCalendar(clock);
    this.hourLength = UNIT_MILLISECONDS.hour / UNIT_MILLISECONDS[clock.unit];
    for (let hour = 0; hour < HOURS; hour++) this.worked[hour + 1] = this.worked[hour] + pace[hour];
  }

  paceAt(time: number): number {
    return this.calendar ? this.pace[Math.floor(this.calendar.hourOfWeekAt(time)) % HOURS] : 1;
  }

  /** The working time in a wait that begins at `time`. */
  workIn(time: number, wait: number): number {
    if (!this.calendar) return wait;
    const start = this.calendar.hourOfWeekAt(time);
    return Math.max(0, this.workedBy(start + wait / this.hourLength) - this.workedBy(start)) * this.hourLength;
  }

  /** The inverse of `workIn`. */
  waitFor(time: number, work: number): number {
    if (!this.calendar) return work;
    const start = this.calendar.hourOfWeekAt(time);
    const target = this.workedBy(start) + work / this.hourLength;
    const weeks = Math.floor(target / this.worked[HOURS]);
    const rest = target - weeks * this.worked[HOURS];
    const hour = Math.min(HOURS - 1, Math.max(0, countAtMost(this.worked, rest) - 1));
    const end = weeks * HOURS + hour + (rest - this.worked[hour]) / this.pace[hour];
    return Math.max(0, end - start) * this.hourLength;
  }

  private workedBy(hours: number): number {
    const weeks = Math.floor(hours / HOURS);
    const rest = hours - weeks * HOURS;
    const hour = Math.min(HOURS - 1, Math.floor(rest));
    return weeks * this.worked[HOURS] + this.worked[hour] + (rest - hour) * this.pace[hour];
  }
}

/** The pace of each hour of the week, with a mean of 1, from the events that follow a case's first. */
export function measureWeek(cases: EventSequence[], clock: Clock): number[] | undefined {
  if (clock.kind !== "date") return undefined;
  const calendar = new LocalCalendar(clock);
  const counts = new Float64Array(HOURS);
  const byDay = new Float64Array(7);
  const byHour = new Float64Array(24);
  let events = 0;
  for (const { times } of cases) {
    for (const time of times.subarray(1)) {
      const hour = Math.floor(calendar.hourOfWeekAt(time)) % HOURS;
      counts[hour]++;
      byDay[Math.floor(hour / 24)]++;
      byHour[hour % 24]++;
      events++;
    }
  }
  if (events < FEWEST_EVENTS) return undefined;
  const shrunk = Array.from(counts, (count, hour) => {
    const usual = (byDay[Math.floor(hour / 24)] * byHour[hour % 24]) / events;
    return Math.max((usual * (count + PRIOR_EVENTS)) / (usual + PRIOR_EVENTS), (SLOWEST_HOUR * events) / HOURS);
  });
  const level = mean(shrunk);
  return shrunk.map((count) => count / level);
}
