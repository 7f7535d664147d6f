import type { MetricName } from "@aftershock/inference";
import { METRICS } from "@aftershock/inference/metrics";
import {
  type Column,
  type Format,
  type Row,
  renderPhrase,
  type TableView,
  type Unit,
  unitName,
} from "@aftershock/report";
import { METRIC_MEANINGS } from "./metric-meanings";
import type { MetricsResult } from "./metrics";

interface Described {
  name: string;
  unit: string;
}

/** One model's scores, as a column. */
export interface Scored {
  /** The column's name in CSV. */
  key: string;
  heading: string;
  metrics: MetricsResult;
}

export interface ScoresLook {
  /** Only the metrics that most readers want. */
  mainOnly?: boolean;
  /** With a column that says what each metric means, where there is room for it. */
  explained?: boolean;
}

/** Shares that the field reports as percentages. The others, such as F1, are read as plain numbers. */
const PERCENTAGES = /accuracy/i;
/** With one mark, every model gets these right. */
const OF_MARKS = /^(markLog|accuracy|macroF1|mmae|ece)/;
const MAIN = /(Likelihood|^rmse|^mae|^accuracy|^macroF1|^mmaeRare|^distanceKm|^placeAccuracy|^pce|^ece|^ksStatistic)$/;

export function appliesToMarks(metric: string, marks: number): boolean {
  return marks > 1 || !OF_MARKS.test(metric);
}

export function metricFormat({ name, unit }: Described): Format {
  if (PERCENTAGES.test(name)) return { type: "percent" };
  if (name === "ksPValue") return { type: "pValue" };
  return unit === "time" || unit === "space" || unit === "km" ? { type: "number" } : { type: "number", decimals: 3 };
}

export function formatMetric(metric: Described, value: number | null | undefined): string {
  return renderPhrase({ ...metricFormat(metric), value });
}

/** What a metric is counted in, or "" for a plain number. */
export function metricUnit({ unit }: Described, timeUnit: Unit): string {
  if (unit === "time") return `${unitName(timeUnit)}s`;
  if (unit === "space") return "units of x and y";
  return unit === "share" || unit === "probability" ? "" : unit;
}

/**
 * A row for each metric and a column for each model, with the intervals of the first. `marks` is how many the models
 * know. A log-likelihood that covers positions never stands beside one that does not.
 */
export function scoresTable(models: Scored[], marks: number, { mainOnly, explained }: ScoresLook = {}): TableView {
  const isMixed = new Set(models.map(({ metrics }) => metrics.spaceLogLikelihood === undefined)).size > 1;
  const isLeftOut = (name: MetricName, { spaceLogLikelihood }: MetricsResult): boolean =>
    isMixed && name === "logLikelihood" && spaceLogLikelihood === undefined;
  const shown = METRICS.filter(
    ({ name }) =>
      models.some(({ metrics }) => metrics[name] !== undefined) &&
      appliesToMarks(name, marks) &&
      (!mainOnly || MAIN.test(name)),
  );
  const rows = shown.map((metric): Row => {
    const { name, title, better } = metric;
    const format = metricFormat(metric);
    const cells = models.flatMap(({ key, metrics }, place) => {
      const { lower, upper } = intervalKeys(key, place);
      const own = isLeftOut(name, metrics) ? undefined : metrics;
      const interval = own?.intervals[name];
      return [
        [key, { ...format, value: own?.[name] }],
        [lower, { ...format, value: interval?.lower }],
        [upper, interval?.upper],
      ];
    });
    return {
      metric: name,
      title: isMixed && name === "logLikelihood" ? `${title} with positions` : title,
      unit: metricUnit(metric, models[0].metrics.timeUnit),
      better,
      ...(explained && { meaning: METRIC_MEANINGS[name] ?? "" }),
      ...Object.fromEntries(cells),
    };
  });
  const columns: Column[] = [
    { key: "metric", type: "text" },
    { key: "title", heading: "Metric", type: "text", displayOnly: true },
    ...models.flatMap(({ key, heading }, place): Column[] => {
      const { lower, upper } = intervalKeys(key, place);
      return [
        { key, heading, type: "number" },
        { key: lower, toKey: upper, heading: place === 0 ? "95% interval" : undefined, type: "number" },
      ];
    }),
    { key: "unit", heading: "Unit", type: "text" },
    { key: "better", heading: "Better", type: "text" },
  ];
  if (explained) columns.push({ key: "meaning", heading: "Meaning", type: "text", displayOnly: true });
  return { kind: "table", id: "scores", title: "Scores", columns, rows };
}

function intervalKeys(key: string, place: number): { lower: string; upper: string } {
  return place === 0 ? { lower: "lower", upper: "upper" } : { lower: `${key}Lower`, upper: `${key}Upper` };
}
