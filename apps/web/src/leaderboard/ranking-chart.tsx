import { formatMetric, metricUnit } from "@aftershock/questions/evaluate/scores-table";
import { formatSeconds, seriesColor } from "@aftershock/report";
import * as Plot from "@observablehq/plot";
import type { ReactNode } from "react";
import { Chart } from "../charts/chart";
import type { QuerySource } from "../graphql/show-query";
import { useRegistry } from "../options/registry";
import { describeEntry, type EntriesProps } from "./entry-table";

/** The score that ranks, against what it cost. */
export function RankingChart({ entries, metric, timeUnit, source }: EntriesProps & { source: QuerySource }): ReactNode {
  const registry = useRegistry().data;
  const rows = entries.flatMap((entry) => {
    const { rank, mean, deviation, seconds, model } = entry;
    return mean === null
      ? []
      : { rank, model, settings: describeEntry(registry, entry), mean, deviation, seconds: Math.max(seconds, 0.001) };
  });
  const unit = metricUnit(metric, timeUnit);
  const color = seriesColor(0);
  const xy = { x: "seconds", y: "mean" };
  return (
    <Chart
      title="Score against time"
      description={`The best trade is towards the ${metric.higherIsBetter ? "top" : "bottom"} left. Points carry their ranks.`}
      legend={[
        { label: "Mean over seeds", color, shape: "dot" },
        { label: "± one standard deviation", color, shape: "line" },
      ]}
      rows={rows}
      source={source}
      empty="These runs do not have this metric"
      height={280}
      plot={() => ({
        marginLeft: 54,
        x: { type: "log", label: "Time to fit (seconds, log scale)", tickFormat: "~f", insetLeft: 24, insetRight: 80 },
        y: { label: unit ? `${metric.title} (${unit})` : metric.title, nice: true, inset: 10 },
        marks: [
          Plot.ruleX(rows, {
            x: "seconds",
            y1: ({ mean, deviation }) => mean - deviation,
            y2: ({ mean, deviation }) => mean + deviation,
            stroke: color,
            strokeWidth: 1.5,
          }),
          Plot.dot(rows, {
            ...xy,
            fill: color,
            r: 4,
            tip: true,
            title: ({ settings, mean, seconds }) =>
              `${settings}\n${formatMetric(metric, mean)} in ${formatSeconds(seconds)}`,
          }),
          Plot.text(rows, {
            ...xy,
            text: ({ rank, model }) => (rows.length > 8 ? `${rank}` : `${rank}. ${model}`),
            textAnchor: "start",
            dx: 8,
            fill: "var(--ink)",
          }),
        ],
      })}
    />
  );
}
