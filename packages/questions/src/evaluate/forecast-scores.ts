// The scores of forecasts of several events: what asks for them, their result and their tables.
import { FORECAST_METRICS } from "@aftershock/inference/study-metrics";
import { formatWait, plural, type TableView, type Unit } from "@aftershock/report";
import { z } from "zod";
import { field, keyed, lengthInput, record } from "../fields";
import { metricUnit } from "./scores-table";

export const forecastScoringInputs = {
  events: field(
    z.int().min(1).optional(),
    "Also hide this many events at the end of each sequence, and score their forecast by OTD, RMSE, sMAPE and CRPS.",
  ),
  horizon: field(lengthInput.optional(), "Also score forecasts of windows of this length, from random starts."),
};

const byMetric = keyed("ForecastScore", "A score of forecasts.", z.number(), {
  key: "name",
  keyDescription: "The metric, such as `otd`.",
  value: "value",
  valueDescription: "Its value.",
});

const scores = {
  forecasts: field(z.int(), "How many forecasts were scored."),
  paths: field(z.int(), "How many paths each was made from."),
  metrics: field(byMetric, "The means over the forecasts. Lower is better."),
  standardErrors: field(byMetric, "Of those means."),
};

export const forecastScoreResults = {
  nextEvents: field(
    record("NextEventsScores", "How well the last events of each sequence are forecast.", {
      events: field(z.int(), "How many were hidden."),
      ...scores,
    }).optional(),
    "With `events`.",
  ),
  window: field(
    record("WindowScores", "How well the events of a window are forecast.", {
      horizon: field(z.number(), "Its length."),
      ...scores,
    }).optional(),
    "With `horizon`.",
  ),
};

type Results = z.output<z.ZodObject<typeof forecastScoreResults>>;

export function forecastScoreTables({ nextEvents, window }: Results, timeUnit: Unit): TableView[] {
  const tables: TableView[] = [];
  if (nextEvents) {
    const how =
      "The published protocol takes the mean gap and the commonest mark of five paths. CRPS and Brier are proper.";
    tables.push(
      tableOf("next-events", `Forecasts of the next ${plural(nextEvents.events, "event")}`, how, nextEvents, timeUnit),
    );
  }
  if (window) {
    const how =
      "The published distance is of one drawn future, which rewards forecasts that are too narrow. CRPS is proper.";
    tables.push(
      tableOf("window", `Forecasts of a window of ${formatWait(window.horizon, timeUnit)}`, how, window, timeUnit),
    );
  }
  return tables;
}

function tableOf(
  id: string,
  title: string,
  how: string,
  scored: z.output<z.ZodObject<typeof scores>>,
  timeUnit: Unit,
): TableView {
  return {
    kind: "table",
    id,
    title,
    description: `Means of ${plural(scored.forecasts, "forecast")}; lower is better. ${how}`,
    columns: [
      { key: "metric", type: "text" },
      { key: "title", heading: "Metric", type: "text", displayOnly: true },
      { key: "value", heading: "Score", type: "number", digits: 4 },
      { key: "standardError", heading: "Standard error", type: "number", digits: 2 },
      { key: "unit", heading: "Unit", type: "text" },
    ],
    rows: FORECAST_METRICS.filter(({ name }) => name in scored.metrics).map((metric) => ({
      metric: metric.name,
      title: metric.title,
      value: scored.metrics[metric.name],
      standardError: scored.standardErrors[metric.name],
      unit: metricUnit(metric, timeUnit),
    })),
  };
}
