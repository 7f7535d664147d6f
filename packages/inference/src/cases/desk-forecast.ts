import { InputError, type JobControl } from "@aftershock/base";
import {
  type Clock,
  type EventLog,
  lastObserved,
  type PeriodName,
  periodBoundaries,
  UNIT_MILLISECONDS,
} from "@aftershock/events";
import { summariseCounts } from "../forecasting/count-histogram";
import { histogramOf } from "../forecasting/path-counts";
import { type DeskPaths, type DeskRecord, deskCounts, deskRecord, drawDesk } from "./desk";
import type { DeskCount, DeskForecast, DeskMeasure, DeskPeriod } from "./results";
import { type Standing, standpointOf } from "./standing";

const MOST_PERIODS = 400;
/** Plain numbers have no calendar, so their horizon is cut into this many equal periods. */
const EQUAL_PERIODS = 14;
const PAST_HORIZONS = 2;

export interface DeskRequest {
  horizon: number;
  by?: PeriodName;
  levels: number[];
  samples: number;
  seed: number;
}

/** The desk's arrivals, closures and backlog, by period. `hindsight` is the standing at the end of the data. */
export async function forecastDesk(
  standing: Standing,
  data: EventLog,
  request: DeskRequest,
  hindsight: Standing | undefined,
  control: JobControl,
): Promise<{ desk: DeskForecast; warnings: string[] }> {
  const { at } = standing;
  const { horizon, levels } = request;
  const boundaries = boundariesOf(at, at + horizon, request, data.clock);
  const { paths, warnings } = await drawDesk(standing, data, { ...request, boundaries }, control);
  const outcome = hindsight && deskRecord(hindsight, data);
  const end = standpointOf(data, lastObserved(data));

  const periodOf = (first: number, last: number): DeskPeriod => {
    const from = boundaries[first];
    const to = boundaries[last + 1];
    const observed = outcome && to <= end ? countsBetween(outcome, from, to, boundaries) : undefined;
    const countOf = (measure: DeskMeasure): DeskCount => ({
      ...summariseCounts(histogramOf(pathCounts(paths, measure, first, last)), levels),
      ...(observed && { observed: observed[measure] }),
    });
    return { from, to, arrivals: countOf("arrivals"), closures: countOf("closures"), backlog: countOf("backlog") };
  };
  const record = deskRecord(standing, data);
  const since = Math.max(at - PAST_HORIZONS * horizon, record.arrivals[0]);
  const past = since < at ? boundariesOf(since, at, request, data.clock, PAST_HORIZONS) : [];
  const desk = {
    ...periodOf(0, boundaries.length - 2),
    periods: boundaries.slice(1).map((_, period) => periodOf(period, period)),
    history: past
      .slice(1)
      .map((to, index) => ({ from: past[index], to, ...countsBetween(record, past[index], to, past) })),
  };
  return { desk, warnings };
}

/** On each path, the arrivals or closures of the periods from `first` to `last`, or the backlog after them. */
export function pathCounts(paths: DeskPaths, measure: DeskMeasure, first: number, last: number): Int32Array {
  if (measure === "backlog") return paths.backlog[last];
  const periods = paths[measure].slice(first, last + 1);
  return periods[0].map((_, path) => periods.reduce((total, counts) => total + counts[path], 0));
}

/** An event on an inner boundary, as a date with no time of day is, belongs to the period that it begins. */
function countsBetween(record: DeskRecord, from: number, to: number, boundaries: number[]) {
  const isInner = (time: number): boolean => time > boundaries[0] && time < boundaries[boundaries.length - 1];
  const edge = (time: number): number => (isInner(time) ? time - 1e-6 * (to - from) : time);
  return deskCounts(record, edge(from), edge(to));
}

function boundariesOf(from: number, to: number, { horizon, by }: DeskRequest, clock: Clock, horizons = 1): number[] {
  if (clock.kind === "number" && !by) {
    const periods = EQUAL_PERIODS * horizons;
    return Array.from({ length: periods + 1 }, (_, index) =>
      index === periods ? to : from + ((to - from) * index) / periods,
    );
  }
  const boundaries = periodBoundaries(from, to, by ?? usualPeriod(horizon, clock), clock);
  if (boundaries.length <= horizons * (MOST_PERIODS + 2)) return boundaries;
  throw new InputError(`The horizon holds more than ${MOST_PERIODS} periods. Shorten it, or take longer periods.`);
}

function usualPeriod(horizon: number, clock: Clock): PeriodName {
  const days = clock.kind === "date" ? (horizon * UNIT_MILLISECONDS[clock.unit]) / UNIT_MILLISECONDS.day : 0;
  if (days < 2) return "hour";
  if (days <= 92) return "day";
  return days <= 730 ? "week" : "month";
}
