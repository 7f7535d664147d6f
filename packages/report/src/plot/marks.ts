import * as Plot from "@observablehq/plot";
import type { FigureView, Layer, Point, Position, RangePoint } from "../figure-view";
import { colorOf, darkestValue, type HeatLayer, heatOpacity, heatText, opacityOf } from "./look";
import { categoriesOf, exceedsDomain, extentOf, middleOf, plotted } from "./positions";

type Period = { x: Position; x2?: Position };

/** Narrower cells of a matrix, in pixels, have no room for their numbers. */
const LEAST_LABELLED_CELL = 40;

/** Plot's marks for one layer of a figure that is `width` pixels wide. */
export function marksOf(layer: Layer, figure: FigureView, width: number): Plot.Markish {
  const { x: xAxis, y: yAxis } = figure;
  const color = colorOf(layer);
  const clip = exceedsDomain(layer, figure);
  const fill = { clip, fill: color, fillOpacity: opacityOf(layer) };
  const stroke = {
    clip,
    stroke: color,
    strokeOpacity: opacityOf(layer),
    strokeWidth: layer.faint ? 0.75 : layer.dashed || layer.type === "rules" ? 1.5 : 2,
    strokeDasharray: layer.dashed ? "4 3" : undefined,
  };
  const x = (point: Period) => middleOf(xAxis, point);
  const period = {
    x1: (point: Period) => plotted(xAxis, point.x),
    x2: (point: Period) => plotted(xAxis, point.x2 ?? point.x),
  };
  const isByCategory = xAxis.scale === "category";
  switch (layer.type) {
    case "line":
      return Plot.line(layer.points, { x, y: "y", ...stroke });
    case "step": {
      const corners = layer.points.flatMap(({ x, x2, y }): Point[] => [
        { x, y },
        ...(x2 === undefined ? [] : [{ x: x2, y }]),
      ]);
      return Plot.line(corners, { x, y: "y", curve: "step-after", ...stroke });
    }
    case "levels":
      return isByCategory
        ? Plot.tickY(layer.points, { x, y: "y", ...stroke })
        : Plot.ruleY(layer.points, { ...period, y: "y", ...stroke });
    case "points":
      return Plot.dot(layer.points, { x, y: "y", r: layer.points.length > 60 ? 2.25 : 3, ...fill });
    case "ticks":
      return Plot.tickX(layer.points, { x, y: ({ y }) => String(y), ...stroke, strokeWidth: 1 });
    case "bars": {
      const heights = { y1: yAxis.scale === "log" ? extentOf(figure, "y")[0] / 2 : 0, y2: "y", ...fill };
      if (isByCategory) return Plot.barY(layer.points, { x, ...heights });
      const bars = layer.points.some(({ x2 }) => x2 === undefined) ? withPeriods(layer.points, figure) : layer.points;
      return Plot.rect(bars, { ...period, ...heights });
    }
    case "band":
    case "whiskers": {
      const [, top] = extentOf(figure, "y");
      const ends = { y1: "low", y2: ({ high }: RangePoint) => (high !== null && Number.isFinite(high) ? high : top) };
      if (layer.type === "whiskers") return Plot.ruleX(layer.points, { x, ...ends, ...stroke });
      if (isByCategory) return Plot.barY(layer.points, { x, ...ends, ...fill });
      if (layer.points.some(({ x2 }) => x2 !== undefined))
        return Plot.rect(layer.points, { ...period, ...ends, ...fill });
      return Plot.areaY(layer.points, { x, ...ends, ...fill });
    }
    case "rules": {
      const positions = layer.at.map((position) => plotted(figure[layer.axis], position));
      return layer.axis === "x" ? Plot.ruleX(positions, stroke) : Plot.ruleY(positions, stroke);
    }
    case "spans":
      return Plot.rect(layer.spans, { ...period, ...fill });
    case "heat":
      return heatMarks(layer, figure, width);
  }
}

/** Bars that were given no period are centred on their positions, and are as wide as the closest two allow. */
function withPeriods(points: readonly Point[], { x: axis }: FigureView): Point[] {
  const centres = points.map(({ x }) => Number(plotted(axis, x))).sort((a, b) => a - b);
  const gaps = centres.slice(1).map((centre, index) => centre - centres[index]);
  const least = gaps.reduce((smallest, gap) => (gap > 0 ? Math.min(smallest, gap) : smallest), Infinity);
  const half = 0.45 * (Number.isFinite(least) ? least : 1);
  const shifted = (x: Position, by: number): Position =>
    typeof x === "string" ? new Date(Date.parse(x) + by).toISOString() : x + by;
  return points.map((point) =>
    point.x2 === undefined ? { ...point, x: shifted(point.x, -half), x2: shifted(point.x, half) } : point,
  );
}

function heatMarks(layer: HeatLayer, figure: FigureView, width: number): Plot.Markish {
  type Cell = HeatLayer["cells"][number];
  const darkest = darkestValue(layer);
  const shade = { fill: colorOf(layer), fillOpacity: ({ value }: Cell) => heatOpacity(value / darkest) };
  const x = (cell: Cell) => plotted(figure.x, cell.x);
  const y = (cell: Cell) => plotted(figure.y, cell.y);
  if (figure.x.scale !== "category" || figure.y.scale !== "category") {
    const x2 = figure.x.scale === "category" ? undefined : (cell: Cell) => plotted(figure.x, cell.x2 ?? cell.x);
    const y2 = figure.y.scale === "category" ? undefined : (cell: Cell) => plotted(figure.y, cell.y2 ?? cell.y);
    return Plot.rect(layer.cells, { x1: x, x2, y1: y, y2, clip: exceedsDomain(layer, figure), ...shade });
  }
  const hasRoom = width / categoriesOf(figure, "x").length >= LEAST_LABELLED_CELL;
  return [
    Plot.cell(layer.cells, { x, y, inset: 1, rx: 2, ...shade }),
    hasRoom ? Plot.text(layer.cells, { x, y, fill: "var(--ink)", text: ({ value }) => heatText(layer, value) }) : null,
  ];
}
