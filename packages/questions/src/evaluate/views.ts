import type { MetricDescription, Metrics } from "@aftershock/inference";
import {
  type FigureView,
  type Format,
  formatPercent,
  statePValue,
  type TableView,
  type Unit,
  unitName,
} from "@aftershock/report";

interface Described {
  name: string;
  unit: string;
}

interface QqPoint {
  expected: number;
  observed: number;
  lower: number;
  upper: number | null;
}

/** Shares that the field reports as percentages. The others, such as F1, are read as plain numbers. */
const PERCENTAGES = /accuracy/i;

export function metricFormat({ name, unit }: Described): Format {
  if (PERCENTAGES.test(name)) return { type: "percent" };
  if (name === "ksPValue") return { type: "pValue" };
  return unit === "time" || unit === "space" || unit === "km" ? { type: "number" } : { type: "number", decimals: 3 };
}

/** What a metric is counted in, or "" for a plain number. */
export function metricUnit({ unit }: Described, timeUnit: Unit): string {
  if (unit === "time") return `${unitName(timeUnit)}s`;
  if (unit === "space") return "units of x and y";
  return unit === "share" || unit === "probability" ? "" : unit;
}

/** A row for each of `described` that the model has a score for, beside that of a Poisson process. */
export function scoresTable(
  model: string,
  metrics: Metrics,
  baseline: Metrics | undefined,
  described: readonly MetricDescription[],
): TableView {
  // A Poisson process says nothing of positions, so its total does not compare with one that does.
  const ofBaseline = (name: MetricDescription["name"]): number | undefined =>
    name === "logLikelihood" && metrics.spaceLogLikelihood !== undefined ? undefined : baseline?.[name];
  return {
    kind: "table",
    id: "scores",
    title: "Scores",
    columns: [
      { key: "metric", heading: "Metric", type: "text" },
      { key: "value", heading: model, type: "number" },
      { key: "lower", toKey: "upper", heading: "95% interval", type: "number" },
      { key: "poisson", heading: "Poisson", type: "number" },
      { key: "unit", heading: "Unit", type: "text" },
      { key: "better", heading: "Better", type: "text" },
    ],
    rows: described
      .filter(({ name }) => metrics[name] !== undefined)
      .map((metric) => {
        const format = metricFormat(metric);
        const interval = metrics.intervals[metric.name];
        return {
          metric: metric.title,
          value: { ...format, value: metrics[metric.name] },
          lower: { ...format, value: interval?.lower },
          upper: interval?.upper,
          poisson: { ...format, value: ofBaseline(metric.name) },
          unit: metricUnit(metric, metrics.timeUnit),
          better: metric.better,
        };
      }),
  };
}

/** What the time-rescaling test says, in words. */
export function fitFinding({ ksPValue, ksStatistic }: Metrics): string {
  const test = statePValue(ksPValue);
  if (ksPValue >= 0.05) return `The times are consistent with the model (${test}).`;
  return `The fit test finds misfit (${test}): predicted probabilities of waits are off by up to ${formatPercent(ksStatistic)}.`;
}

export function qqFigure(qq: readonly QqPoint[]): FigureView {
  const end = Math.max(...qq.map(({ expected }) => expected));
  const top = 1.05 * Math.max(end, ...qq.map(({ observed }) => observed));
  const outside = qq.filter(({ observed, lower, upper }) => observed < lower || observed > (upper ?? Infinity));
  return {
    kind: "figure",
    id: "qq",
    title: "QQ plot",
    description:
      "Each gap is rescaled by the intensity over it. Under a true model the results are exponential, and follow the line.",
    alt: `Rescaled gaps against exponential quantiles: ${outside.length} of ${qq.length} lie outside the 95% band.`,
    height: 280,
    x: { label: "Exponential quantile", zero: true },
    y: { label: "Rescaled gap", domain: [0, top] },
    layers: [
      {
        type: "band",
        label: "95% band",
        color: "reference",
        points: qq.map(({ expected, lower, upper }) => ({ x: expected, low: lower, high: upper })),
      },
      {
        type: "line",
        label: "A true model",
        color: "reference",
        dashed: true,
        points: [0, end].map((x) => ({ x, y: x })),
      },
      {
        type: "points",
        label: "This model",
        points: qq.map(({ expected, observed }) => ({ x: expected, y: observed })),
      },
    ],
    data: qq.map(({ expected, observed, lower, upper }) => ({ expected, observed, lower, upper })),
  };
}
