import { LocalCalendar, type PeriodName, UNIT_MILLISECONDS } from "@aftershock/events";
import type { Baseline } from "./baseline";
import type { Feed } from "./feed";

/** The events of a period, beside what is usual for it. */
export interface WatchedPeriod {
  from: number;
  to: number;
  observed: number;
  expected: number;
}

const MOST_PERIODS = 400;
const PLAIN_PERIODS = 100;
const PERIOD_DAYS: [PeriodName, number][] = [
  ["hour", 1 / 24],
  ["day", 1],
  ["week", 7],
  ["month", 31],
];

/** Periods that cover a span, with their events counted and nothing yet expected. None is shorter than `step`. */
export function periodsOf(feed: Feed, from: number, to: number, step: number): WatchedPeriod[] {
  const edges = edgesOf(feed, from, to, step);
  return edges.slice(1).map((end, index) => {
    const start = edges[index];
    return { from: start, to: end, observed: feed.count(start, end), expected: 0 };
  });
}

/** Adds to each period what a baseline expected of its part of the time from `from` to `to`. */
export function addExpected(periods: WatchedPeriod[], { cells, layout }: Baseline, from: number, to: number): void {
  const { calendar } = layout.clock;
  let edge = 0;
  for (const period of periods) {
    const start = Math.max(period.from, from);
    const end = Math.min(period.to, to);
    if (end <= start) continue;
    while (edge < cells.size && cells.closed[edge].end <= start) edge++;
    period.expected += cells.levelAt(edge) * (calendar.exposureAt(end) - calendar.exposureAt(start));
  }
}

function edgesOf({ clock }: Feed, from: number, to: number, step: number): number[] {
  if (!(to > from)) return [];
  if (clock.kind === "date") {
    const day = UNIT_MILLISECONDS.day / UNIT_MILLISECONDS[clock.unit];
    const [name, days = 0] =
      PERIOD_DAYS.find(([, length]) => length * day >= Math.max(0.9 * step, (to - from) / MOST_PERIODS)) ?? [];
    if (name && to - from > 10 * days * day) {
      const calendar = new LocalCalendar(clock);
      const edges = [calendar.nextBoundary(from - 1e-6 * day, name)];
      while (edges[edges.length - 1] < to) edges.push(calendar.nextBoundary(edges[edges.length - 1], name));
      return edges.map((edge) => Math.min(edge, to));
    }
  }
  const length = step > 0 ? step * Math.ceil((to - from) / PLAIN_PERIODS / step) : (to - from) / PLAIN_PERIODS;
  return Array.from({ length: Math.ceil((to - from) / length - 1e-6) + 1 }, (_, at) =>
    Math.min(to, from + at * length),
  );
}
