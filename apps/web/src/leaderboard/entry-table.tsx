import { METRIC_MEANINGS } from "@aftershock/questions/evaluate/metric-meanings";
import { formatMetric, metricUnit } from "@aftershock/questions/evaluate/scores-table";
import { formatSeconds, NO_VALUE, type Unit } from "@aftershock/report";
import { SearchX } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { describeOptions } from "../options/option-values";
import { type Metric, type Registry, useRegistry } from "../options/registry";
import { type Selection, selectionColumn } from "../runs/selection";
import { Empty } from "../ui/states";
import { type Column, Table } from "../ui/table";
import { setParams } from "../ui/url-state";
import { useDirection } from "./filters";
import type { Entry } from "./leaderboard-query";
import { METRIC_HEADERS } from "./metric-columns";

export interface EntriesProps {
  entries: Entry[];
  /** The one that ranks. */
  metric: Metric;
  timeUnit: Unit;
}

/** An entry's model, with whatever is not the default about it. */
export function describeEntry(registry: Registry | undefined, { model, objective, options }: Entry): string {
  return [objective === "mle" ? model : `${model} by ${objective}`, describeOptions(registry, model, options)]
    .filter(Boolean)
    .join(", ");
}

export function EntryTable({
  entries,
  metric: ranking,
  timeUnit,
  selection,
}: EntriesProps & { selection: Selection }): ReactNode {
  const registry = useRegistry().data;
  const direction = useDirection() ?? (ranking.higherIsBetter ? "DESC" : "ASC");
  const [sorted, reverse] = direction === "ASC" ? (["ascending", "DESC"] as const) : (["descending", "ASC"] as const);
  const spreadOf = (entry: Entry, { name }: Metric) => entry.metrics.find((spread) => spread.name === name);
  const metrics = (registry?.metrics ?? [ranking]).filter(
    (metric) =>
      metric.name === ranking.name || (METRIC_HEADERS[metric.name] && entries.some((entry) => spreadOf(entry, metric))),
  );
  function metricColumn(metric: Metric): Column<Entry> {
    const ranks = metric.name === ranking.name;

    return {
      header: METRIC_HEADERS[metric.name] ?? metric.title,
      hint: [
        metric.title,
        METRIC_MEANINGS[metric.name],
        metricUnit(metric, timeUnit),
        `${metric.higherIsBetter ? "higher" : "lower"} is better`,
      ]
        .filter(Boolean)
        .join(" · "),
      numeric: true,
      secondary: !ranks,
      sort: {
        direction: ranks ? sorted : undefined,
        onSort: () => setParams({ metric: metric.name, order: ranks ? reverse : "" }),
      },
      cell: (entry) => {
        const { mean, deviation } = spreadOf(entry, metric) ?? {};
        return (
          <>
            <div className={ranks ? "font-semibold" : undefined}>{formatMetric(metric, mean)}</div>
            {typeof deviation === "number" && (
              <div className="text-muted text-xs">± {formatMetric(metric, deviation)}</div>
            )}
          </>
        );
      },
    };
  }
  return (
    <Table
      label="Leaderboard"
      rows={entries}
      rowKey={({ firstRun }) => firstRun.id}
      empty={
        <Empty icon={SearchX} title="No run matches">
          Loosen the filters above.
        </Empty>
      }
      columns={[
        selectionColumn<Entry>(selection, ({ firstRun }) => firstRun),
        { header: "Rank", narrow: true, cell: ({ rank }) => rank ?? NO_VALUE },
        {
          header: "Run",
          cell: (entry) => (
            <>
              <Link className="link" href={`/runs/${entry.firstRun.id}`}>
                {entry.firstRun.name}
              </Link>
              <div className="line-clamp-2 text-muted text-xs">{describeEntry(registry, entry)}</div>
            </>
          ),
        },
        {
          header: "Seeds",
          numeric: true,
          secondary: true,
          cell: ({ seedCount, runIds }) =>
            seedCount > 1 ? (
              <Link
                className="link underline"
                aria-label={`Compare the ${seedCount} seeds`}
                href={`/runs/compare?ids=${runIds}`}
              >
                {seedCount}
              </Link>
            ) : (
              1
            ),
        },
        ...metrics.map(metricColumn),
        { header: "Time to fit", numeric: true, secondary: true, cell: ({ seconds }) => formatSeconds(seconds) },
      ]}
    />
  );
}
