import { type CsvValue, csvText } from "@aftershock/base";
import { formatTime, type Space } from "@aftershock/events";
import { wrapLongitude } from "@aftershock/process";
import { partitionOf } from "./grid";
import type { SamplingCell, SpatialSamples } from "./results";

/** `grid` is the counts by cell or place, and `events` the samples of the next event. */
export type SampleTable = "grid" | "events";

export function samplesToCsv(result: SpatialSamples, table: SampleTable): string {
  return csvText(table === "grid" ? gridLines(result) : eventLines(result));
}

function gridLines(result: SpatialSamples): CsvValue[][] {
  const { space } = result;
  const names = space.kind === "geographic" ? ["west", "south", "east", "north"] : ["x_min", "y_min", "x_max", "y_max"];
  const sides = <Side>(all: Side[]): Side[] => (space.dimensions === 1 ? [all[0], all[2]] : all);
  return [
    [...(space.kind === "places" ? ["place"] : sides(names)), "expected_count", "probability_of_any", "observed_count"],
    ...everyCell(result).map(({ bounds, place = "", expectedCount, probabilityOfAny, observedCount }) => [
      ...(bounds ? sides(bounds) : [place]),
      expectedCount,
      probabilityOfAny,
      observedCount,
    ]),
  ];
}

function eventLines({ space, clock, events }: SpatialSamples): CsvValue[][] {
  const axes =
    space.kind === "places"
      ? ["place"]
      : space.kind === "geographic"
        ? ["longitude", "latitude", "depth"]
        : ["x", "y", "z"];
  const hasMagnitudes = events[0]?.magnitude !== undefined;
  return [
    ["time", "wait", "mark", ...axes.slice(0, space.dimensions), ...(hasMagnitudes ? ["magnitude"] : [])],
    ...events.map(({ time, wait, mark, position, place = "", magnitude }) => [
      formatTime(time, clock),
      wait,
      mark,
      ...(position ?? [place]),
      ...(hasMagnitudes ? [magnitude] : []),
    ]),
  ];
}

/** The cells that nothing fell in too, since tools that read gridded forecasts expect a full grid. */
function everyCell({ space, grid, cells }: SpatialSamples): SamplingCell[] {
  const { describe } = partitionOf(space, grid);
  const keyOf = ({ bounds, place }: Partial<SamplingCell>): string | undefined => bounds?.join() ?? place;
  const filled = new Map(cells.map((cell) => [keyOf(cell), cell]));
  const length = grid ? grid.columns * grid.rows : space.kind === "places" ? space.places.length : 0;
  return Array.from({ length }, (_, cell) => describe(cell)).map(
    (where) => filled.get(keyOf(where)) ?? { ...where, expectedCount: 0, probabilityOfAny: 0, observedCount: 0 },
  );
}

/** A feature collection of RFC 7946. Places, which have no coordinates, have a null geometry. */
export function samplesToGeoJson({ space, clock, cells, events }: SpatialSamples, table: SampleTable): string {
  const feature = (geometry: object | undefined, properties: object) => ({
    type: "Feature",
    geometry: geometry ?? null,
    properties,
  });
  const features =
    table === "grid"
      ? cells.map(({ bounds, ...properties }) => feature(bounds && outline(space, bounds), properties))
      : events.map(({ position, time, ...properties }) =>
          feature(position && point(space, position), {
            time: formatTime(time, clock),
            ...properties,
            z: position?.[2],
          }),
        );
  return `${JSON.stringify({ type: "FeatureCollection", features })}\n`;
}

function point({ kind }: Space, [x, y = 0]: number[]): object {
  return { type: "Point", coordinates: [kind === "geographic" ? wrapLongitude(x) : x, y] };
}

/** Anticlockwise, and cut in two where it crosses the date line. */
function outline({ kind }: Space, [left, bottom, right, top]: number[]): object {
  const isGeographic = kind === "geographic";
  const [south, north] = isGeographic ? [Math.max(bottom, -90), Math.min(top, 90)] : [bottom, top];
  const polygon = (west: number, east: number): number[][][] => [
    [
      [west, south],
      [east, south],
      [east, north],
      [west, north],
      [west, south],
    ],
  ];
  const shift = isGeographic ? 360 * Math.floor((left + 180) / 360) : 0;
  const west = left - shift;
  const east = right - shift;
  if (!isGeographic || east <= 180) return { type: "Polygon", coordinates: polygon(west, east) };
  return { type: "MultiPolygon", coordinates: [polygon(west, 180), polygon(-180, east - 360)] };
}
