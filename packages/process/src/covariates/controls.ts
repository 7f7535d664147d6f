import { type Clock, type CovariateTable, LocalCalendar, type TimeSpan, UNIT_MILLISECONDS } from "@aftershock/events";

/** Regressors whose effects are not reported. They keep a covariate from being credited with a cycle or a trend. */
export interface Controls {
  /** Further edges of cells, within which the regressors hardly vary. */
  cuts: number[];
  at(time: number): number[];
}

export const NO_CONTROLS: Controls = { cuts: [], at: () => [] };

const MOST_CUTS = 200_000;
const DAILY_WAVES = 4;
const YEARLY_WAVES = 2;
const TREND_PIECES = 4;

/** The local weekday and, if the covariates change within days, the time of day. */
export function weekControls(table: CovariateTable, { start, end }: TimeSpan, clock: Clock): Controls {
  if (clock.kind !== "date") return NO_CONTROLS;
  const calendar = new LocalCalendar(clock);
  const days = ((end - start) * UNIT_MILLISECONDS[clock.unit]) / UNIT_MILLISECONDS.day;
  const changes = table.starts.filter((time) => time > start && time < end);
  const isHourly = changes.filter((time) => calendar.hourOfWeekAt(time) % 24 !== 0).length > days / 2;
  if (days < 3 || days * (isHourly ? 24 : 1) > MOST_CUTS) return NO_CONTROLS;
  const cuts: number[] = [];
  for (let time = start; time < end; cuts.push(time)) time = calendar.nextBoundary(time, isHourly ? "hour" : "day");
  return {
    cuts,
    at(time) {
      const hour = calendar.hourOfWeekAt(time);
      const weekdays = Array.from({ length: days < 14 ? 0 : 7 }, (_, day) => Number(day === Math.floor(hour / 24)));
      return [...weekdays, ...waves(hour / 24, isHourly ? DAILY_WAVES : 0)];
    },
  };
}

/** A cycle of any period, for plain numbers or a model's own baseline. */
export function cycleControls(period: number, { start, end }: TimeSpan): Controls {
  const step = period / (6 * DAILY_WAVES);
  const count = Math.ceil((end - start) / step);
  if (count > MOST_CUTS) return NO_CONTROLS;
  const cuts = Array.from({ length: count }, (_, cut) => (Math.floor(start / step) + cut + 1) * step);
  return { cuts, at: (time) => waves(time / period, DAILY_WAVES) };
}

/** A level that drifts along a few straight pieces and, given two years, the seasons. */
export function driftControls({ start, end }: TimeSpan, clock: Clock): Controls["at"] {
  const year = clock.kind === "date" ? UNIT_MILLISECONDS.year / UNIT_MILLISECONDS[clock.unit] : Infinity;
  return (time) => {
    const position = (TREND_PIECES * (time - start)) / (end - start);
    const trend = Array.from({ length: TREND_PIECES + 1 }, (_, knot) => Math.max(0, 1 - Math.abs(position - knot)));
    return [...trend, ...waves(time / year, end - start >= 2 * year ? YEARLY_WAVES : 0)];
  };
}

function waves(turns: number, count: number): number[] {
  return Array.from({ length: 2 * count }, (_, index) => {
    const angle = 2 * Math.PI * turns * (1 + (index >> 1));
    return index % 2 === 0 ? Math.sin(angle) : Math.cos(angle);
  });
}
