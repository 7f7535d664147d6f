import { type EventLog, formatTime } from "@aftershock/events";
import { type Count, countCells, intervalsOf } from "@aftershock/questions/count-columns";
import {
  type FigureView,
  formatCount,
  formatNumber,
  type Layer,
  note,
  type Phrase,
  phrase,
  plural,
  time,
  type View,
  warning,
} from "@aftershock/report";
import { countBetween, type Timeline } from "./timeline";

/** What was forecast for some of a timeline's periods, each named by its edges on the data's clock. */
export interface Expectation {
  periods: { from: number; to: number; count: Count }[];
  warnings: string[];
}

interface Period {
  x: string | number;
  x2: string | number;
  observed?: number;
  count?: Count;
  /** Whether it is over, and was recorded throughout. */
  isWhole: boolean;
}

/** The events of each period as they stand, over a forecast that was made before those periods began. */
export function observedViews(log: EventLog, timeline: Timeline, expectation?: Expectation): View[] {
  const { edges, current } = timeline;
  const periods = edges.slice(1).map((to, index): Period => {
    const from = edges[index];
    const isRecorded = !log.unobserved?.some(({ start, end }) => start < to && end > from);
    return {
      x: formatTime(from, log.clock),
      x2: formatTime(to, log.clock),
      observed: index <= current ? countBetween(log, from, to) : undefined,
      count: expectation?.periods.find((period) => period.from === from && period.to === to)?.count,
      isWhole: index < current && isRecorded,
    };
  });
  const noun = timeline.by ?? "period";
  const verdict = verdictOf(periods, noun);
  return [
    ...(verdict ? [note(verdict)] : []),
    observedFigure(periods, noun),
    ...(expectation?.warnings ?? []).map(warning),
  ];
}

function verdictOf(periods: Period[], noun: string): Phrase | undefined {
  const judged = periods.flatMap(({ count, observed = 0, isWhole, x }) =>
    count && isWhole ? { count, observed, x } : [],
  );
  if (judged.length === 0) return undefined;
  const came = judged.reduce((sum, { observed }) => sum + observed, 0);
  const expected = judged.reduce((sum, { count }) => sum + count.mean, 0);
  const inside = judged.filter(({ count, observed }) => !isOutside(count, observed)).length;
  const forecast = expected < 10 ? formatNumber(expected, 2) : formatCount(Math.round(expected));
  const [{ chance }] = intervalsOf(judged[0].count);
  const tally = `${formatCount(inside)} of the ${plural(judged.length, noun)} fell within the ${chance} range`;
  return phrase`${plural(came, "event")} came in the ${plural(judged.length, `full ${noun}`)} from ${time(judged[0].x)}, where ${forecast} were forecast. ${tally}.`;
}

function isOutside(count: Count, observed: number): boolean {
  const [{ low, high }] = intervalsOf(count);
  return observed < count.quantiles[low] || observed > count.quantiles[high];
}

function observedFigure(periods: Period[], noun: string): FigureView {
  const forecast = periods.flatMap(({ x, x2, count }) => (count ? { x, x2, count } : []));
  const bands = (forecast.length > 0 ? intervalsOf(forecast[0].count) : []).map(
    ({ low, high, chance }): Layer => ({
      type: "band",
      label: `${chance} range`,
      points: forecast.map(({ x, x2, count }) => ({ x, x2, low: count.quantiles[low], high: count.quantiles[high] })),
    }),
  );
  const countsOf = (chosen: Period[]) => chosen.map(({ x, x2, observed = 0 }) => ({ x, x2, y: observed }));
  const begun = periods.filter(({ observed }) => observed !== undefined);
  const firstForecast = begun.findIndex(({ count }) => count);
  const history = firstForecast < 0 ? begun : begun.slice(0, firstForecast);
  const later = begun.slice(history.length);
  const whole = later.filter(({ isWhole }) => isWhole);
  const outside = whole.filter(({ count, observed = 0 }) => count && isOutside(count, observed));
  const layers = [
    { type: "bars", label: "Earlier", color: "reference", faint: true, points: countsOf(history) },
    ...bands,
    { type: "levels", label: "Forecast", points: forecast.map(({ x, x2, count }) => ({ x, x2, y: count.mean })) },
    { type: "bars", label: "So far", color: 4, faint: true, points: countsOf(later.filter(({ isWhole }) => !isWhole)) },
    { type: "points", label: "Observed", color: 2, points: countsOf(whole.filter((one) => !outside.includes(one))) },
    { type: "points", label: "Outside the range", color: 1, points: countsOf(outside) },
  ] satisfies Layer[];
  return {
    kind: "figure",
    id: "observed",
    title: "Observed against forecast",
    alt: `Events in each of the last ${plural(begun.length, noun)}, with ${outside.length} outside the forecast's range.`,
    height: 260,
    x: { scale: "time" },
    y: { label: `Events per ${noun}`, zero: true },
    layers: layers.filter((layer) => "points" in layer && layer.points.length > 0),
    data: periods.map(({ x, x2, observed, count }) => ({ from: x, to: x2, observed, ...(count && countCells(count)) })),
  };
}
