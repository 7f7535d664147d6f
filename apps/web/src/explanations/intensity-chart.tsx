import { formatNumber, type LegendItem, REFERENCE_COLOR, unitName } from "@aftershock/report";
import * as Plot from "@observablehq/plot";
import type { ReactNode } from "react";
import { Chart } from "../charts/chart";
import { type Zoom, ZoomControls } from "../charts/zoom";
import { formatEventTime, toAxis } from "../format/times";
import type { QuerySource } from "../graphql/show-query";
import { useZone } from "../zones/zone";
import type { Explanation, Traced } from "./queries";
import { type Series, valueAt } from "./series";

export interface IntensityChartProps {
  explanation: Explanation;
  /** What the selection does over the same range. */
  group?: Traced["group"];
  series: Series[];
  zoom: Zoom;
  source: QuerySource;
  /** The timeline, which shares this chart's axis of time. */
  children: ReactNode;
}

export function IntensityChart({ explanation, group, series, zoom, source, children }: IntensityChartProps): ReactNode {
  const zone = useZone();
  const { curve, clock, start, end, sequenceStart, sequenceEnd } = explanation;
  const lines = series.map((line) =>
    curve.times.map((time, point) => {
      const intensity = valueAt(line, curve.intensity, point);
      const without = group && { without: Math.max(intensity - valueAt(line, group.influence, point), 0) };
      return { time, mark: line.label, intensity, ...without };
    }),
  );
  const rows = lines.flat();
  type Row = (typeof rows)[number];
  const x = (row: Row) => toAxis(row.time);
  const describe = ({ mark, time, intensity, without }: Row) =>
    `${mark}, ${formatEventTime(time, "minute", zone)}\nIntensity ${formatNumber(intensity)}` +
    (without === undefined ? "" : `\nWithout the selection ${formatNumber(without)}`);
  const legend: LegendItem[] = series.map(({ label, color }) => ({ label, color, shape: "line" }));
  if (group) legend.push({ label: "Without the selection", color: REFERENCE_COLOR, shape: "dashed" });
  return (
    <Chart
      title="Intensity and events"
      description="Drag to zoom. Click an event to see what raised or lowered it, and the intensity without it."
      legend={legend}
      rows={rows}
      source={source}
      height={220}
      onBrush={zoom.onBrush}
      controls={
        <ZoomControls zoom={zoom} shown={{ from: start, to: end }} whole={{ from: sequenceStart, to: sequenceEnd }} />
      }
      plot={() => ({
        marginBottom: 6,
        x: { domain: [start, end].map(toAxis), axis: null },
        y: { label: `Events per ${unitName(clock.unit)}`, zero: true },
        marks: [
          series.map(({ color }, place) => [
            group && Plot.areaY(lines[place], { x, y1: "without", y2: "intensity", fill: color, fillOpacity: 0.18 }),
            group &&
              Plot.line(lines[place], { x, y: "without", stroke: color, strokeWidth: 1, strokeDasharray: "3 3" }),
            Plot.line(lines[place], { x, y: "intensity", stroke: color, strokeWidth: 1.25 }),
          ]),
          Plot.tip(rows, Plot.pointerX({ x, y: "intensity", title: describe })),
        ],
      })}
    >
      {children}
    </Chart>
  );
}
