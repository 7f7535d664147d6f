import type { Random } from "@aftershock/events";
import { type Columns, NARROWEST_KERNEL } from "./frame";

/** Kernels that follow a scatter of points: narrow where the points crowd, and wide where they are sparse. */
export interface Sites {
  centres: Columns;
  widths: Float64Array;
  /** The point at which each one stands. */
  points: Int32Array;
}

/**
 * At most `count` different positions, drawn without replacement in proportion to `weights`. Each is as wide as the
 * distance to its `neighbour`-th nearest fellow.
 */
export function chooseSites(
  positions: Columns,
  { count, neighbour, weights }: { count: number; neighbour: number; weights?: Float64Array },
  random: Random,
): Sites {
  const keys = positions[0].map((_, point) => random.exponential() / (weights?.[point] ?? 1));
  const chosen = new Map<string, number>();
  for (const point of Int32Array.from(keys.keys()).sort((a, b) => keys[a] - keys[b])) {
    if (chosen.size === count) break;
    if (!Number.isNaN(positions[0][point])) chosen.set(positions.map((axis) => axis[point]).join(), point);
  }
  const points = Int32Array.from(chosen.values());
  const centres = positions.map((axis) => Float64Array.from(points, (point) => axis[point]));
  const squares = new Float64Array(points.length);
  const widths = Float64Array.from(points, (_, site) => {
    squaredDistances(
      centres,
      centres.map((axis) => axis[site]),
      squares,
    );
    // The nearest of all is the site itself.
    const nearest = new Float64Array(neighbour + 1).fill(1);
    for (const square of squares) {
      if (square >= nearest[neighbour]) continue;
      nearest[neighbour] = square;
      nearest.sort();
    }
    return Math.max(NARROWEST_KERNEL, Math.sqrt(nearest[neighbour]));
  });
  return { centres, widths, points };
}

/** Sets `out` to the squared distance from `point` to each of the positions. */
export function squaredDistances(positions: Columns, point: number[], out: Float64Array): void {
  out.fill(0);
  for (let axis = 0; axis < positions.length; axis++) {
    const [column, value] = [positions[axis], point[axis]];
    for (let index = 0; index < out.length; index++) out[index] += (column[index] - value) * (column[index] - value);
  }
}
