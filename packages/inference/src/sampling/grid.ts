import { InputError } from "@aftershock/base";
import type { EventLog, Space } from "@aftershock/events";
import { emptiestMeridian, knownPositions, wrapLongitude } from "@aftershock/process";
import type { SampleRequest, SamplingCell, SamplingGrid } from "./results";

const USUAL_CELLS = 40;
const MOST_CELLS = 250_000;

/** The cells that events are counted in: those of a grid, or discrete places. */
export interface Partition {
  grid: SamplingGrid | null;
  /** −1 for a position that is missing or off the grid. */
  cellOf(position: number[]): number;
  describe(cell: number): Pick<SamplingCell, "bounds" | "place">;
}

export function checkBounds(bounds: number[] | undefined): void {
  if (
    !bounds ||
    (bounds.length === 4 && bounds.every(Number.isFinite) && bounds[1] < bounds[3] && bounds[0] !== bounds[2])
  )
    return;
  throw new InputError("The bounds must be four numbers, west, south, east and north, that enclose an area.");
}

export function gridFor(space: Space, data: EventLog, { bounds, cellSize }: SampleRequest): SamplingGrid | null {
  if (space.kind === "places") return null;
  let [west, south, east, north] = bounds ?? extentOf(space, data);
  if (east < west) {
    if (space.kind !== "geographic") throw new InputError("The western bound must be less than the eastern.");
    east += 360;
  }
  if (space.dimensions === 1) [south, north] = [0, 0];
  const size = cellSize ?? roundSize(Math.max(east - west, north - south) / USUAL_CELLS || 1);
  const cover = (low: number, high: number): number[] => {
    const first = Math.floor(low / size + 1e-9);
    // The data's own extent must hold its outermost events, and given bounds need not.
    const end = bounds ? Math.ceil(high / size - 1e-9) : Math.floor(high / size + 1e-9) + 1;
    return [tidy(first * size), Math.max(1, end - first)];
  };
  const [left, columns] = cover(west, east);
  const [bottom, rows] = cover(south, north);
  if (!(columns * rows <= MOST_CELLS)) {
    const cells = (count: number): string => count.toLocaleString("en-US");
    throw new InputError(
      `The grid would have ${cells(columns * rows)} cells, and the limit is ${cells(MOST_CELLS)}. Use larger cells or narrower bounds.`,
    );
  }
  return { west: left, south: bottom, cellSize: size, columns, rows };
}

export function partitionOf(space: Space, grid: SamplingGrid | null): Partition {
  if (!grid) {
    const places = space.kind === "places" ? space.places : [];
    return { grid, cellOf: ([place]) => (place >= 0 ? place : -1), describe: (cell) => ({ place: places[cell] }) };
  }
  const { west, south, cellSize, columns, rows } = grid;
  return {
    grid,
    cellOf([x, y = south]) {
      const column = Math.floor(((space.kind === "geographic" ? wrapLongitude(x, west) : x) - west) / cellSize + 1e-9);
      const row = Math.floor((y - south) / cellSize + 1e-9);
      return column >= 0 && column < columns && row >= 0 && row < rows ? row * columns + column : -1;
    },
    describe(cell) {
      const x = west + (cell % columns) * cellSize;
      const y = south + Math.floor(cell / columns) * cellSize;
      return { bounds: [x, y, x + cellSize, y + cellSize].map(tidy) };
    },
  };
}

function extentOf(space: Space, data: EventLog): number[] {
  const [xs, ys = xs] = knownPositions(data, "event of the data");
  const range = (values: Float64Array): number[] => [
    values.reduce((a, b) => Math.min(a, b)),
    values.reduce((a, b) => Math.max(a, b)),
  ];
  const seam = space.kind === "geographic" ? emptiestMeridian(xs) : undefined;
  const [west, east] = range(seam === undefined ? xs : xs.map((x) => wrapLongitude(x, seam)));
  const [south, north] = range(ys);
  const shift = seam === undefined ? 0 : wrapLongitude(west) - west;
  return [west + shift, south, east + shift, north];
}

/** The nearest of 1, 2 or 5 times a power of ten. */
function roundSize(size: number): number {
  const power = 10 ** Math.floor(Math.log10(size));
  return tidy(power * ([1, 2, 5].find((step) => size / power < 1.5 * step) ?? 10));
}

/** Drops the rounding error of a product, so that 3 × 0.1 is written 0.3. */
function tidy(value: number): number {
  return Number(value.toPrecision(14));
}
