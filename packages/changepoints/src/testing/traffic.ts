import { Random } from "@aftershock/base";
import { type EventLog, LocalCalendar, UNMARKED } from "@aftershock/events";
import { drawGamma, sum } from "@aftershock/numerics";

/** Simulated traffic whose truth is known. Times are in days, and day 0 is the Monday `FIRST_DAY`. */
export interface Traffic {
  days: number;
  /** The mean over a week. */
  daily?: number;
  /** The relative rate at an hour of the week, from Monday at midnight. */
  shape?: (hour: number) => number;
  /** The zone whose clocks the traffic keeps to. */
  zone?: string;
  /** The share of events that earlier ones trigger, about ten minutes later and with the same mark. */
  branching?: number;
  /** The relative standard deviation of whole days. */
  daySpread?: number;
  shares?: number[];
  /** A factor on the rate of each mark. At 0 nothing is recorded, not even what earlier events trigger. */
  factorAt?: (day: number, mark: number) => number;
  /** Sets every time to the start of its day. */
  datesOnly?: boolean;
}

export const FIRST_DAY = Date.parse("2023-01-09") / 86_400_000;

export const SHAPES = {
  /** Nine to five on weekdays, and a trickle otherwise. */
  office: (hour: number) => (hour < 120 && hour % 24 >= 9 && hour % 24 < 17 ? 1 : 0.04),
  /** Half past eight to six with a lunch break, and closed otherwise. */
  shop: (hour: number) =>
    hour < 120 && hour % 24 >= 8.5 && hour % 24 < 18 ? (Math.floor(hour % 24) === 12 ? 0.5 : 1) : 0,
  /** A smooth wave by day, and quieter weekends. */
  wave: (hour: number) => (hour < 120 ? 1 : 0.4) * (0.15 + Math.exp(-(((hour % 24) - 13) ** 2) / 24)),
  flat: () => 1,
};

const STEPS_A_DAY = 96;
const DELAY = 10 / 1440;

export function simulateTraffic(traffic: Traffic, seed: number): EventLog {
  const { days, daily = 100, shape = SHAPES.office, zone, branching = 0, daySpread = 0, shares = [1] } = traffic;
  const { factorAt = () => 1 } = traffic;
  const random = new Random(seed);
  const clock = { kind: "date", unit: "day", ...(zone && { zone }) } as const;
  const calendar = new LocalCalendar(clock);
  const week = Array.from({ length: 7 * STEPS_A_DAY }, (_, step) => shape((24 * (step + 0.5)) / STEPS_A_DAY));
  const scale = (7 * daily * (1 - branching)) / sum(week);
  const events: { time: number; mark: number }[] = [];
  const arrive = (time: number, mark: number): void => {
    if (time >= days || factorAt(time, mark) === 0) return;
    events.push({ time, mark });
    for (let used = random.exponential(); used < branching; used += random.exponential()) {
      arrive(time + DELAY * random.exponential(), mark);
    }
  };
  let dayFactor = 1;
  for (let step = 0; step < days * STEPS_A_DAY; step++) {
    if (daySpread > 0 && step % STEPS_A_DAY === 0) dayFactor = drawGamma(daySpread ** -2, random) * daySpread ** 2;
    const middle = (step + 0.5) / STEPS_A_DAY;
    const usual = scale * dayFactor * shape(calendar.hourOfWeekAt(FIRST_DAY + middle));
    for (const [mark, share] of shares.entries()) {
      const mean = usual * share * factorAt(middle, mark);
      for (let used = random.exponential(); used < mean; used += random.exponential()) {
        arrive((step + used / mean) / STEPS_A_DAY, mark);
      }
    }
  }
  events.sort((a, b) => a.time - b.time);
  const times = Float64Array.from(events, ({ time }) => FIRST_DAY + (traffic.datesOnly ? Math.floor(time) : time));
  return {
    clock,
    marks: shares.length > 1 ? shares.map((_, mark) => `kind ${mark}`) : [UNMARKED],
    sequences: [{ id: "0", times, marks: Int32Array.from(events, ({ mark }) => mark) }],
  };
}
