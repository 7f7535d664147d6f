import { formatNumber, plural, seriesColor } from "@aftershock/report";
import * as Plot from "@observablehq/plot";
import type { ReactNode } from "react";
import { MapChart } from "../../charts/map-chart";
import { Select } from "../../ui/field";
import { useUrlState } from "../../ui/url-state";
import { describeEvent, describeSample, type SampledEvent, sampleRows } from "./sample";
import type { ViewProps } from "./view-query";

const LAYERS = [
  { value: "events", label: "Events" },
  { value: "density", label: "Density" },
];

/** Left out where events have no coordinates. */
export function EventMap({ version, view, zone, colors, source }: ViewProps): ReactNode {
  const [layer, setLayer] = useUrlState("map", "events");
  const { grid } = view;
  if (!grid) return null;
  const frame = {
    title: "Map",
    source,
    geographic: version.space?.kind === "geographic",
    bounds: { minX: grid.xMin, maxX: grid.xMax, minY: grid.yMin, maxY: grid.yMax },
    controls: (
      <Select
        compact
        label="Show on the map"
        value={layer}
        choices={LAYERS}
        onChange={({ target }) => setLayer(target.value)}
      />
    ),
  };
  const place = ({ x, y }: Pick<SampledEvent, "x" | "y">) => `${formatNumber(x, 5)}, ${formatNumber(y ?? 0, 5)}`;

  if (layer === "density") {
    const cells = grid.cells.map(({ x, y, count }) => ({ x, y, count }));
    const [halfX, halfY] = [grid.xMax - grid.xMin, grid.yMax - grid.yMin].map((side) => (side || 1) / grid.size / 2);
    const most = Math.max(2, ...cells.map(({ count }) => count));
    const strength = (count: number) => 0.2 + (0.8 * Math.log(count)) / Math.log(most);
    const shade = (count: number) =>
      `color-mix(in srgb, ${seriesColor(0)} ${Math.round(100 * strength(count))}%, transparent)`;
    const steps = [...new Set([1, Math.round(Math.sqrt(most)), most])];
    const squares = {
      x1: ({ x }) => x - halfX,
      x2: ({ x }) => x + halfX,
      y1: ({ y }) => y - halfY,
      y2: ({ y }) => y + halfY,
    } satisfies Plot.RectOptions;
    return (
      <MapChart
        {...frame}
        description="All events in the range, counted in cells and shaded on a log scale."
        legend={steps.map((count) => ({ label: plural(count, "event"), color: shade(count) }))}
        rows={cells}
        layers={() => ({
          opacity: { type: "identity" },
          marks: [
            Plot.rect(cells, {
              ...squares,
              fill: seriesColor(0),
              fillOpacity: ({ count }) => strength(count),
              title: (cell) => `${plural(cell.count, "event")}\nNear ${place(cell)}`,
              tip: true,
            }),
          ],
        })}
      />
    );
  }
  const magnitudes = view.sample.flatMap(({ magnitude }) => magnitude ?? []);
  const least = Math.min(...magnitudes);
  const most = Math.max(...magnitudes);
  const radius = ({ magnitude }: SampledEvent) =>
    magnitude === null || most === least ? 2.2 : 1.6 + 5 * ((magnitude - least) / (most - least)) ** 2;
  return (
    <MapChart
      {...frame}
      description={`${describeSample(view)}${version.hasMagnitudes ? " Larger dots have a greater magnitude." : ""}`}
      legend={version.marks.length > 1 ? colors.legend : []}
      rows={sampleRows(view)}
      layers={() => ({
        color: { type: "identity" },
        r: { type: "identity" },
        marks: [
          Plot.dot(view.sample, {
            x: "x",
            y: ({ y }) => y ?? 0,
            r: radius,
            fill: ({ mark }) => colors.colorOf(mark),
            fillOpacity: 0.65,
            title: (event) => `${describeEvent(event, version, zone)}\n${place(event)}`,
            tip: true,
          }),
        ],
      })}
    />
  );
}
