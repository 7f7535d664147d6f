import type { DatedForecasts } from "@aftershock/inference";
import type { TableView, View } from "@aftershock/report";
import { fanFigure } from "../forecast/fan-figure";

/** A fan chart for each sequence, and the first one's counts by mark. `where` gives the words that name a sequence. */
export function forecastSection(
  { forecasts, samples }: DatedForecasts,
  where: (sequence: string) => string,
  limit: number,
): View[] {
  const figures = forecasts.map((forecast) => {
    const { sequence } = forecast;
    const figure = fanFigure(forecast);
    return { ...figure, title: `${figure.title}${where(sequence)}`, height: 240 };
  });
  const [{ sequence, marks }] = forecasts;
  if (marks.length === 1) return figures;
  const byMark: TableView = {
    kind: "table",
    id: "marks",
    title: `By mark${where(sequence)}`,
    limit,
    columns: [
      { key: "mark", heading: "Mark", type: "text" },
      { key: "mean", heading: "Expected", type: "number" },
      { key: "q0.05", toKey: "q0.95", heading: "90% interval", type: "count" },
      { key: "probability_of_any", heading: "Chance of at least one", type: "percent", samples },
    ],
    rows: marks
      .toSorted((a, b) => b.count.mean - a.count.mean)
      .map(({ mark, count: { mean, quantiles }, probabilityOfAny }) => ({
        mark,
        mean,
        "q0.05": quantiles["0.05"],
        "q0.95": quantiles["0.95"],
        probability_of_any: probabilityOfAny,
      })),
  };
  return [...figures, byMark];
}
