import { formatCount, formatWait, plural, REFERENCE_COLOR, seriesColor } from "@aftershock/report";
import * as Plot from "@observablehq/plot";
import type { ReactNode } from "react";
import { Chart } from "../../charts/chart";
import { compactTick } from "../../charts/compact-tick";
import { waitAxis } from "../../charts/wait-axis";
import type { ReadReport } from "../dataset-query";
import type { ViewProps } from "./view-query";

const LEGEND = [
  { label: "Observed", color: seriesColor(0) },
  { label: "At a constant rate", color: REFERENCE_COLOR, shape: "dashed" as const },
];

export function GapChart({ version, view, source }: ViewProps): ReactNode {
  const { counts, zeros } = view.gaps;
  const { unit } = version.clock;
  const { resolution } = (version.readReport ?? {}) as ReadReport;
  const edges = resolution ? betweenSteps(view.gaps.edges, resolution) : view.gaps.edges;
  const bins = counts
    .map((count, bin) => ({ from: edges[bin], to: edges[bin + 1], count }))
    .filter(({ from, to }) => to > from);
  const middle = ({ from, to }: (typeof bins)[number]) => Math.sqrt(from * to);
  const total = counts.reduce((sum, count) => sum + count, zeros);
  const mean = bins.reduce((sum, bin) => sum + bin.count * middle(bin), 0) / total;
  // A Poisson process has exponential gaps.
  const rows = bins.map((bin) => ({
    ...bin,
    atConstantRate: total * (Math.exp(-bin.from / mean) - Math.exp(-bin.to / mean)),
  }));
  return (
    <Chart
      title="Gaps between events"
      description={`A spread wider than the dashed line means that events come in bursts.${zeros > 0 ? ` Not drawn: ${plural(zeros, "gap")} of zero.` : ""}`}
      legend={LEGEND}
      rows={rows}
      empty="No gaps in this range"
      source={source}
      plot={(width) => {
        const { x, axis } = waitAxis("Gap", [edges[0], edges[edges.length - 1]], unit, width);
        return {
          x,
          y: { label: "Gaps", tickFormat: compactTick },
          marks: [
            axis,
            Plot.rectY(rows, {
              x1: "from",
              x2: "to",
              y: "count",
              fill: seriesColor(0),
              insetRight: 1,
              title: ({ from, to, count }) =>
                `${formatWait(from, unit)} to ${formatWait(to, unit)}\n${formatCount(count)} gaps`,
              tip: "x",
            }),
            Plot.line(rows, {
              x: middle,
              y: "atConstantRate",
              stroke: REFERENCE_COLOR,
              strokeDasharray: "4 3",
              curve: "monotone-x",
            }),
            Plot.ruleY([0], { stroke: "var(--line-strong)" }),
          ],
        };
      }}
    />
  );
}

/** Rounded times give gaps of whole steps. Edges moved to halfway between those leave no bin that cannot be filled. */
function betweenSteps(edges: readonly number[], step: number): number[] {
  return edges.map(
    (edge, index) => step * (Math.ceil(edge / step + (index === edges.length - 1 ? 1e-3 : -1e-3)) - 0.5),
  );
}
