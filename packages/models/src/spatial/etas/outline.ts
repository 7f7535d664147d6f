import type { Columns } from "../frame";

export type Corner = [x: number, y: number];

/** The sides face the eight points of the compass, and the same ways as this many of the convex hull's longest. */
const HULL_SIDES = 8;
/** A side lies as far beyond the outermost event as that lies beyond the one this many places further in. */
const INNER_RANK = 2;
/** In standard units. */
const LEAST_MARGIN = 0.005;

/** A convex polygon of at most 16 corners, anticlockwise, a little outside the first two coordinates of all events. */
export function outlineOf([xs, ys]: Columns): Corner[] {
  const points = Array.from(xs, (x, event): Corner => [x, ys[event]]).filter(([x]) => !Number.isNaN(x));
  const hull = convexHull(points);
  const sides = hull.map(([x, y], corner) => {
    const [nextX, nextY] = hull[(corner + 1) % hull.length];
    return { length: Math.hypot(nextX - x, nextY - y), facing: Math.atan2(x - nextX, nextY - y) };
  });
  const longest = sides.sort((a, b) => b.length - a.length).slice(0, HULL_SIDES);
  const compass = Array.from({ length: 8 }, (_, point) => (point * Math.PI) / 4);
  const far = 10 * Math.max(1, ...hull.map((corner) => Math.hypot(...corner)));
  let outline: Corner[] = [
    [-far, -far],
    [far, -far],
    [far, far],
    [-far, far],
  ];
  for (const facing of [...compass, ...longest.map((side) => side.facing)]) {
    const [east, north] = [Math.cos(facing), Math.sin(facing)];
    const reach = ([x, y]: Corner): number => east * x + north * y;
    const outermost = greatest(points.map(reach), INNER_RANK + 1);
    const limit = outermost[0] + Math.max(LEAST_MARGIN, outermost[0] - outermost[outermost.length - 1]);
    outline = clip(outline, (corner) => reach(corner) - limit);
  }
  return outline.filter(([x, y], corner) => {
    const [nextX, nextY] = outline[(corner + 1) % outline.length];
    return Math.hypot(nextX - x, nextY - y) > 1e-6;
  });
}

/** In descending order. */
function greatest(values: number[], count: number): number[] {
  const kept: number[] = [];
  for (const value of values) {
    if (value <= kept[count - 1]) continue;
    kept[Math.min(kept.length, count - 1)] = value;
    kept.sort((a, b) => b - a);
  }
  return kept;
}

/** Twice the signed area of a triangle, positive if its corners run anticlockwise. */
export function turn(first: Corner, second: Corner, third: ArrayLike<number>): number {
  return (second[0] - first[0]) * (third[1] - first[1]) - (second[1] - first[1]) * (third[0] - first[0]);
}

/** Andrew's monotone chain. */
function convexHull(points: Corner[]): Corner[] {
  const sorted = points.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
  return [sorted, sorted.toReversed()].flatMap((ordered) => {
    const chain: Corner[] = [];
    for (const point of ordered) {
      while (chain.length > 1 && turn(chain[chain.length - 2], chain[chain.length - 1], point) <= 0) chain.pop();
      chain.push(point);
    }
    return chain.slice(0, -1);
  });
}

/** The part of a convex polygon where a linear function is not positive. */
function clip(polygon: Corner[], excess: (corner: Corner) => number): Corner[] {
  return polygon.flatMap((from, corner) => {
    const to = polygon[(corner + 1) % polygon.length];
    const kept = excess(from) <= 0 ? [from] : [];
    if (excess(from) <= 0 === excess(to) <= 0) return kept;
    const share = excess(from) / (excess(from) - excess(to));
    return [...kept, [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])] as Corner];
  });
}
