import type { Bounds } from "../charts/map-chart";

export interface Point {
  x: number;
  y: number;
}

/** Moves a longitude by whole turns to lie within 180° of `middle`, so that a map can span the date line. */
export function nearMeridian(longitude: number, middle: number): number {
  return longitude - 360 * Math.round((longitude - middle) / 360);
}

/** The same points, with longitudes gathered about their mean direction. */
export function gathered<Item extends Point>(points: Item[], geographic: boolean): Item[] {
  if (!geographic) return points;
  const total = (wave: (angle: number) => number) => points.reduce((sum, { x }) => sum + wave((x * Math.PI) / 180), 0);
  const middle = (Math.atan2(total(Math.sin), total(Math.cos)) * 180) / Math.PI;
  return points.map((point) => ({ ...point, x: nearMeridian(point.x, middle) }));
}

/** The least and greatest of some values, less the outermost `trim` share at each end. */
export function extentOf(values: number[], trim = 0): [number, number] {
  const sorted = values.toSorted((a, b) => a - b);
  const skipped = Math.floor(trim * sorted.length);
  return [sorted[skipped] ?? 0, sorted[sorted.length - 1 - skipped] ?? 1];
}

export function boundsOf(points: Point[], trim = 0): Bounds {
  const [[minX, maxX], [minY, maxY]] = (["x", "y"] as const).map((axis) =>
    extentOf(
      points.map((point) => point[axis]),
      trim,
    ),
  );
  return { minX, maxX, minY, maxY };
}

/** A dot's radius in pixels: the same for all without magnitudes, and otherwise growing with them. */
export function radiusByMagnitude(
  events: { magnitude?: number | null }[],
): (event: { magnitude?: number | null }) => number {
  const [least, greatest] = extentOf(events.flatMap(({ magnitude }) => magnitude ?? []));
  return ({ magnitude }) =>
    typeof magnitude === "number" && greatest > least ? 2 + 8 * ((magnitude - least) / (greatest - least)) ** 1.5 : 3;
}

/** For dots whose radii are already in pixels. */
export const PIXEL_RADII = { type: "identity" } as const;
