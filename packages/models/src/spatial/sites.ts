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
  const { points, totals } = distinctPoints(positions, weights);
  const times = Float64Array.from(totals, (weight) => random.exponential() / weight);
  const deadline = times.toSorted()[count] ?? Infinity;
  const chosen = [...times.keys()].filter((site) => times[site] < deadline).sort((a, b) => times[a] - times[b]);
  const centres = positions.map((axis) => Float64Array.from(chosen, (site) => axis[points[site]]));
  return {
    centres,
    widths: neighbourDistances(centres, neighbour),
    weights: Float64Array.from(chosen, (site) => totals[site] / -Math.expm1(-totals[site] * deadline)),
  };
}

/** The first point at each position, and the total weight there. */
function distinctPoints(positions: Columns, weights?: Float64Array): { points: number[]; totals: number[] } {
  const points: number[] = [];
  const totals: number[] = [];
  /** By a mixture of the coordinates, which is far quicker to look up than their text. */
  const sitesByHash = new Map<number, number[]>();
  for (let point = 0; point < positions[0].length; point++) {
    const hash = positions.reduce((mixed, axis) => mixed * Math.PI + axis[point], 0);
    if (Number.isNaN(hash)) continue;
    const sites = sitesByHash.get(hash) ?? [];
    let site = sites.find((other) => squaredGap(positions, point, points[other]) === 0);
    if (site === undefined) {
      site = points.push(point) - 1;
      totals.push(0);
      sitesByHash.set(hash, [...sites, site]);
    }
    totals[site] += Math.max(weights?.[point] ?? 1, 1e-9);
  }
  return { points, totals };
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
        other >= 0 && other < order.length && (xs[order[other]] - xs[site]) ** 2 < nearest[neighbour - 1];
        other += direction
      ) {
        const square = squaredGap(centres, site, order[other]);
        if (square >= nearest[neighbour - 1]) continue;
        let place = neighbour - 1;
        for (; place > 0 && nearest[place - 1] > square; place--) nearest[place] = nearest[place - 1];
        nearest[place] = square;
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
