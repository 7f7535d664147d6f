import type { Axis, FigureView, Layer, Position } from "../figure-view";

export type Side = "x" | "y";

/** A position as Plot wants it. */
export type Plotted = number | string | Date;

export function plotted(axis: Axis, position: Position): Plotted {
  if (axis.scale === "category") return String(position);
  return typeof position === "string" ? new Date(position) : position;
}

/** Every position that the figure has along one axis, its domain included. */
export function positionsOf(figure: FigureView, side: Side): Position[] {
  return [figure[side].domain ?? [], ...figure.layers.map((layer) => layerPositions(layer, side))]
    .flat()
    .filter((position): position is Position => typeof position === "string" || Number.isFinite(position));
}

function layerPositions(layer: Layer, side: Side): readonly (Position | null | undefined)[] {
  switch (layer.type) {
    case "rules":
      return layer.axis === side ? layer.at : [];
    case "spans":
      return side === "x" ? layer.spans.flatMap(({ x, x2 }) => [x, x2]) : [];
    case "heat":
      return layer.cells.flatMap(({ x, x2, y, y2 }) => (side === "x" ? [x, x2] : [y, y2]));
    case "band":
    case "whiskers":
      return layer.points.flatMap(({ x, x2, low, high }) => (side === "x" ? [x, x2] : [low, high]));
    case "ticks":
      return layer.points.map((point) => point[side]);
    default:
      return layer.points.flatMap(({ x, x2, y }) => (side === "x" ? [x, x2] : [y]));
  }
}

/** The ends of an axis that is no list of categories, with dates in milliseconds. */
export function extentOf(figure: FigureView, side: Side): [least: number, greatest: number] {
  const axis = figure[side];
  const values = (axis.domain ?? positionsOf(figure, side))
    .map((position) => Number(plotted(axis, position)))
    .filter((value) => (axis.scale === "log" ? value > 0 : Number.isFinite(value)));
  if (values.length === 0) return [1, 1];
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

/** Whether the layer reaches beyond a domain that the figure sets. */
export function exceedsDomain(layer: Layer, figure: FigureView): boolean {
  return (["x", "y"] as const).some((side) => {
    const axis = figure[side];
    if (!axis.domain || axis.scale === "category") return false;
    const [least, greatest] = extentOf(figure, side);
    const values = layerPositions(layer, side).map((position) => Number(plotted(axis, position ?? Number.NaN)));
    if (layer.type === "bars" && side === "y") values.push(0);
    return values.some((value) => value < least || value > greatest);
  });
}

export function categoriesOf(figure: FigureView, side: Side): string[] {
  return [...new Set((figure[side].domain ?? positionsOf(figure, side)).map(String))];
}

/** Where a point stands on x: in the middle of its period, if it has one. */
export function middleOf(axis: Axis, { x, x2 }: { x: Position; x2?: Position }): Plotted {
  const start = plotted(axis, x);
  if (x2 === undefined || axis.scale === "category") return start;
  const middle = (Number(start) + Number(plotted(axis, x2))) / 2;
  return start instanceof Date ? new Date(middle) : middle;
}
