import { type FigureView, REFERENCE_COLOR, seriesColor } from "@aftershock/report";
import { drawingOf } from "@aftershock/report/plot";
import * as Plot from "@observablehq/plot";
import { type ReactNode, useMemo } from "react";
import { MapChart } from "../charts/map-chart";
import { boundsOf, gathered } from "../spatial/positions";

/** A layer with no more points than this marks them out, and is drawn larger. */
const FEW_POINTS = 3;

/** A figure of positions, to scale. Only its layers of points are drawn. */
export function MapFigure({ figure }: { figure: FigureView }): ReactNode {
  const geographic = figure.map === "geographic";
  const { plot: _, ...drawing } = useMemo(() => drawingOf(figure), [figure]);
  const layers = figure.layers.flatMap((layer) => (layer.type === "points" ? { ...layer, type: layer.type } : []));
  const points = gathered(
    layers.flatMap(({ points }, layer) => points.map(({ x, y }) => ({ x: Number(x), y: y ?? 0, layer }))),
    geographic,
  );
  const marks = layers.map(({ color = 0, faint, points: own }, index) =>
    Plot.dot(
      points.filter(({ layer }) => layer === index),
      {
        x: "x",
        y: "y",
        r: faint ? 1.5 : own.length <= FEW_POINTS ? 5 : 3,
        fill: color === "reference" ? REFERENCE_COLOR : seriesColor(color),
        fillOpacity: faint ? 0.35 : 0.85,
      },
    ),
  );
  return <MapChart {...drawing} geographic={geographic} bounds={boundsOf(points)} layers={() => ({ marks })} />;
}
