import type { Random } from "@aftershock/base";
import { type Columns, NARROWEST_KERNEL } from "./frame";

/** Kernels that follow a scatter of points: narrow where the points crowd, and wide where they are sparse. */
export interface Sites {
  centres: Columns;
  widths: Float64Array;
  /** The weight of the points that each stands for. */
  weights: Float64Array;
}

export interface SiteOptions {
  count: number;
  /** Each site's width is the distance to its k-th nearest neighbour among the sites, with this k. */
  neighbour: number;
  /** Of each point; by default 1. */
  weights?: Float64Array;
}

/** The same for two points exactly when they are at one position. */
export function keyOf(positions: Columns, point: number): string {
  return positions.map((axis) => axis[point]).join();
}

/**
 * At most `count` different positions, drawn without replacement in proportion to their weights. A site's weight is
 * divided by its chance of being drawn, so that it makes up for those that were not.
 */
export function chooseSites(positions: Columns, { count, neighbour, weights }: SiteOptions, random: Random): Sites {
  const distinct = new Map<string, { point: number; weight: number }>();
  for (let point = 0; point < positions[0].length; point++) {
    if (Number.isNaN(positions[0][point])) continue;
    const key = keyOf(positions, point);
    distinct.set(key, { point, weight: (distinct.get(key)?.weight ?? 0) + Math.max(weights?.[point] ?? 1, 1e-9) });
  }
  const race = Array.from(distinct.values(), (site) => ({ ...site, time: random.exponential() / site.weight }));
  const chosen = race.sort((a, b) => a.time - b.time).slice(0, count);
  const deadline = race[count]?.time ?? Infinity;
  const centres = positions.map((axis) => Float64Array.from(chosen, ({ point }) => axis[point]));
  return {
    centres,
    widths: neighbourDistances(centres, neighbour),
    weights: Float64Array.from(chosen, ({ weight }) => weight / -Math.expm1(-weight * deadline)),
  };
}

/** At most one standard unit. Points are searched outwards in the order of their first coordinate. */
function neighbourDistances(centres: Columns, neighbour: number): Float64Array {
  const [xs] = centres;
  const order = Int32Array.from(xs.keys()).sort((a, b) => xs[a] - xs[b]);
  const distances = new Float64Array(xs.length);
  order.forEach((site, rank) => {
    const nearest = new Float64Array(neighbour).fill(1);
    for (const direction of [-1, 1]) {
      for (
        let other = rank + direction;
        (xs[order[other]] - xs[site]) ** 2 < nearest[neighbour - 1];
        other += direction
      ) {
        const square = squaredGap(centres, site, order[other]);
        if (square >= nearest[neighbour - 1]) continue;
        nearest[neighbour - 1] = square;
        nearest.sort();
      }
    }
    distances[site] = Math.max(NARROWEST_KERNEL, Math.sqrt(nearest[neighbour - 1]));
  });
  return distances;
}

/** The squared distance between two of the positions, or NaN if either is missing. */
export function squaredGap(positions: Columns, first: number, second: number): number {
  let total = 0;
  for (let axis = 0; axis < positions.length; axis++) {
    const difference = positions[axis][first] - positions[axis][second];
    total += difference * difference;
  }
  return total;
}

/** Sets `out` to the squared distance from `point` to each of the positions. */
export function squaredDistances(positions: Columns, point: number[], out: Float64Array): void {
  out.fill(0);
  for (let axis = 0; axis < positions.length; axis++) {
    const column = positions[axis];
    const value = point[axis];
    for (let index = 0; index < out.length; index++) out[index] += (column[index] - value) * (column[index] - value);
  }
}
