import { formatNumber, plural, type Unit, unitName } from "@aftershock/report";
import * as Plot from "@observablehq/plot";
import type { ReactNode } from "react";
import { Chart } from "../charts/chart";
import { formatEventTime, timeLabel, toAxis } from "../format/times";
import type { QuerySource } from "../graphql/show-query";
import { Select } from "../ui/field";
import { useUrlState } from "../ui/url-state";
import { useZone } from "../zones/zone";
import type { Traced } from "./queries";
import { type Series, valueAt } from "./series";

export interface InfluenceChartProps {
  traced: Traced;
  series: Series[];
  unit: Unit;
  /** Whether particles add up to the intensity itself, so that a particle and its influence are one curve. */
  isLinear: boolean;
  source: QuerySource;
}

/** What the selected events do to the intensity over the range. */
export function InfluenceChart({ traced, series, unit, isLinear, source }: InfluenceChartProps): ReactNode {
  const zone = useZone();
  const { curve, group } = traced;
  const views = [
    {
      value: "influence",
      label: "At each moment (DFλ)",
      axis: `Events per ${unitName(unit)}`,
      values: group.influence,
    },
    { value: "cumulative", label: "Cumulative (DFΛ)", axis: "Expected events", values: group.cumulativeInfluence },
    { value: "particle", label: "Particle", axis: "Before the softplus", values: group.particle },
  ].slice(0, isLinear ? 2 : 3);
  const [chosen, choose] = useUrlState("view", views[0].value);
  const view = views.find(({ value }) => value === chosen) ?? views[0];
  const lines = series.map((line) =>
    curve.times.map((time, point) => ({ time, mark: line.label, value: valueAt(line, view.values, point) })),
  );
  const rows = lines.flat();
  type Row = (typeof rows)[number];
  const x = (row: Row) => toAxis(row.time);
  const describe = ({ mark, time, value }: Row) =>
    `On ${mark}, ${formatEventTime(time, "minute", zone)}\n${formatNumber(value)}`;
  return (
    <Chart
      title="Influence of the selection"
      description={
        `${plural(group.size, "event")}, with an influence in this range of ${formatNumber(group.lifetimeInfluence)} ` +
        `expected events${isLinear ? "" : ` up or down, and ${formatNumber(group.netInfluence)} net`}.`
      }
      legend={series.map(({ label, color }) => ({ label, color, shape: "line" }))}
      rows={rows}
      source={source}
      controls={
        <Select
          compact
          label="View"
          choices={views}
          value={view.value}
          onChange={(event) => choose(event.target.value)}
        />
      }
      plot={() => ({
        x: { label: timeLabel(traced.start, zone) },
        y: { label: view.axis },
        marks: [
          Plot.ruleY([0], { stroke: "var(--line-strong)" }),
          series.map(({ color }, place) =>
            Plot.line(lines[place], { x, y: "value", stroke: color, strokeWidth: 1.25 }),
          ),
          Plot.tip(rows, Plot.pointerX({ x, y: "value", title: describe })),
        ],
      })}
    />
  );
}
