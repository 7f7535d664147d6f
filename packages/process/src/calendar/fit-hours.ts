import { countBefore } from "@aftershock/events";
import { sum } from "@aftershock/numerics";
import { SLOTS } from "./calendar";
import type { DailyCounts } from "./daily-counts";
import { type Days, weekdayOf } from "./days";
import { applyFactors, averagingOne, type Cells, CLOSED, shrunkFactors } from "./shrunk-factors";

const HOURS = 24;
const QUARTERS = SLOTS / HOURS;
/** The profile comes from the latest days: at least the first number, and up to the second to gather enough events. */
const LEAST_DAYS = 182;
const MOST_DAYS = 1100;
const ENOUGH_EVENTS = 3000;

/**
 * How a day's events are spread over its quarters of an hour, [weekdays, SLOTS]: by the hour, then by how weekends and
 * single weekdays differ from that, then by the quarter. Undefined if the time of day does not seem to matter.
 */
export function fitHours(
  times: Float64Array,
  daily: DailyCounts,
  days: Days,
  byQuarter: boolean,
): number[] | undefined {
  const chosen = recentDays(daily);
  if (chosen.length < 2) return undefined;
  const quarters = countSlots(times, daily, days, chosen);
  const typical = chosen.reduce((total, day) => total + daily.counts[day], 0) / chosen.length;
  const hours: Cells = {
    counts: new Float64Array(chosen.length * HOURS).map((_, cell) =>
      sum(quarters, cell * QUARTERS, (cell + 1) * QUARTERS),
    ),
    expected: new Float64Array(chosen.length * HOURS),
    weights: new Float64Array(chosen.length * HOURS),
  };
  const weekHours = new Int32Array(chosen.length * HOURS);
  for (const [row, day] of chosen.entries()) {
    const count = daily.counts[day];
    hours.expected.fill(count / HOURS, row * HOURS, (row + 1) * HOURS);
    // A day of bursts counts as no more than a busy day.
    hours.weights.fill(Math.min(1, (2 * typical) / count), row * HOURS, (row + 1) * HOURS);
    for (let hour = 0; hour < HOURS; hour++)
      weekHours[row * HOURS + hour] = weekdayOf(daily.firstDay + day) * HOURS + hour;
  }

  const byWeekHour = new Array<number>(7 * HOURS).fill(1);
  const stages: [number, (weekHour: number) => number][] = [
    [HOURS, (weekHour) => weekHour % HOURS],
    [2 * HOURS, (weekHour) => (weekHour % HOURS) + (weekHour >= 5 * HOURS ? HOURS : 0)],
    [7 * HOURS, (weekHour) => weekHour],
  ];
  for (const [size, groupOf] of stages) {
    const groups = weekHours.map(groupOf);
    const factors = shrunkFactors(hours, groups, size);
    if (!factors) continue;
    applyFactors(hours, groups, factors);
    for (const weekHour of byWeekHour.keys()) byWeekHour[weekHour] *= factors[groupOf(weekHour)];
  }
  if (byWeekHour.every((factor) => factor === 1)) return undefined;
  const byQuarters = byQuarter ? fitQuarters(quarters, hours) : undefined;
  return Array.from({ length: 7 }, (_, weekday) =>
    averagingOne(
      Array.from({ length: SLOTS }, (_, slot) =>
        Math.max(CLOSED, byWeekHour[weekday * HOURS + Math.floor(slot / QUARTERS)] * (byQuarters?.[slot] ?? 1)),
      ),
    ),
  ).flat();
}

function recentDays({ counts, observed }: DailyCounts): number[] {
  const chosen: number[] = [];
  let events = 0;
  for (let day = counts.length - 1; day >= 0 && chosen.length < MOST_DAYS; day--) {
    if (chosen.length >= LEAST_DAYS && events >= ENOUGH_EVENTS) break;
    if (!observed[day] || counts[day] === 0) continue;
    chosen.push(day);
    events += counts[day];
  }
  return chosen;
}

/** [chosen days, SLOTS], by the time that local clocks showed. */
function countSlots(times: Float64Array, daily: DailyCounts, days: Days, chosen: number[]): Float64Array {
  const counts = new Float64Array(chosen.length * SLOTS);
  const slack = 1e-9 * days.length;
  for (const [row, day] of chosen.entries()) {
    const start = daily.starts[day] - slack;
    const isUsual = Math.abs(daily.starts[day + 1] - start - days.length) < 1e-3 * days.length;
    const first = countBefore(times, start);
    for (let event = first; event < first + daily.counts[day]; event++) {
      const time = times[event];
      const share = isUsual ? (time - start) / days.length : days.positionAt(time + slack) - daily.firstDay - day;
      counts[row * SLOTS + Math.max(0, Math.min(SLOTS - 1, Math.floor(share * SLOTS)))]++;
    }
  }
  return counts;
}

/** The share of each quarter in its hour, given the hour's count. */
function fitQuarters(counts: Float64Array, hours: Cells): number[] | undefined {
  const expected = new Float64Array(counts.length);
  const weights = new Float64Array(counts.length);
  const slots = new Int32Array(counts.length);
  for (let cell = 0; cell < counts.length; cell++) {
    const hour = Math.floor(cell / QUARTERS);
    expected[cell] = hours.counts[hour] / QUARTERS;
    weights[cell] = hours.weights[hour];
    slots[cell] = cell % SLOTS;
  }
  const factors = shrunkFactors({ counts, expected, weights }, slots, SLOTS);
  return factors?.map((factor, slot) => {
    const first = slot - (slot % QUARTERS);
    return (QUARTERS * factor) / sum(factors, first, first + QUARTERS);
  });
}
