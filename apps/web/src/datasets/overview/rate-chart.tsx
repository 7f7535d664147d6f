import {
  addWait,
  type EventTime,
  formatCount,
  formatNumber,
  formatWait,
  plural,
  timeFormatter,
  unitName,
} from "@aftershock/report";
import * as Plot from "@observablehq/plot";
import type { ReactNode } from "react";
import type { BrushHandler } from "../../charts/brush";
import { Chart } from "../../charts/chart";
import { compactTick } from "../../charts/compact-tick";
import { timeLabel, toAxis } from "../../format/times";
import type { ViewProps } from "./view-query";

export function RateChart({
  version,
  view,
  zone,
  colors,
  source,
  onBrush,
}: ViewProps & { onBrush: BrushHandler }): ReactNode {
  const { unit } = version.clock;
  const { start, width, counts } = view.rate;
  const { legend } = colors;
  const bins = counts[0].map((_, bin) => {
    const bySeries = legend.map(() => 0);
    for (const [mark, { name }] of version.marks.entries()) bySeries[colors.seriesOf(name)] += counts[mark][bin];
    const [from, to] = [bin, bin + 1].map((edge) => addWait(start, edge * width, unit));
    return { from, to, bySeries, total: bySeries.reduce((sum, count) => sum + count, 0) };
  });
  const bars = bins.flatMap(({ from, to, bySeries }) =>
    bySeries.map((count, series) => ({
      from,
      to,
      mark: legend[series].label,
      count,
      rate: count / width,
      color: legend[series].color,
    })),
  );
  const timeOf = timeFormatter(bins.map(({ from }) => from).concat(view.end), { zone });
  const describe = ({ from, to, total, bySeries }: (typeof bins)[number]) =>
    [
      `${timeOf(from)} to ${timeOf(to)}`,
      `${plural(total, "event")}, ${formatNumber(total / width)} per ${unitName(unit)}`,
      ...bySeries.flatMap((count, series) =>
        count > 0 && legend.length > 1 ? [`${legend[series].label}: ${formatCount(count)}`] : [],
      ),
    ].join("\n");
  const span = {
    x1: ({ from }: Pick<(typeof bins)[number], "from">) => toAxis(from),
    x2: ({ to }: Pick<(typeof bins)[number], "to">) => toAxis(to),
  };
  const shown = [view.start, view.end].map(toAxis);
  const clamp = (time: EventTime) => [toAxis(time), ...shown].sort((left, right) => +left - +right)[1];
  const unobserved = version.unobserved
    .map(({ start, end }) => ({ from: clamp(start), to: clamp(end) }))
    .filter(({ from, to }) => +from < +to);
  return (
    <Chart
      title="Rate over time"
      description={`In bins of ${formatWait(width, unit)}. ${unobserved.length > 0 ? "Shaded spans were not observed. " : ""}Drag across the chart to zoom every chart in.`}
      legend={legend.length > 1 ? legend : []}
      rows={view.eventCount > 0 ? bars.map(({ color: _, ...row }) => row) : []}
      empty="No events in this range"
      source={source}
      onBrush={onBrush}
      plot={(pixels) => ({
        x: { label: timeLabel(start, zone) },
        y: {
          label: `Events per ${unitName(unit)}`,
          tickFormat: compactTick,
        },
        color: { type: "identity" },
        marks: [
          Plot.rect(unobserved, { x1: "from", x2: "to", fill: "var(--line-strong)", fillOpacity: 0.4 }),
          Plot.rectY(
            bars.filter(({ count }) => count > 0),
            { ...span, y: "rate", fill: "color", insetRight: pixels > 6 * bins.length ? 1 : 0 },
          ),
          Plot.ruleY([0], { stroke: "var(--line-strong)" }),
          Plot.tip(bins, Plot.pointerX({ ...span, y: ({ total }) => total / width, title: describe })),
        ],
      })}
    />
  );
}
