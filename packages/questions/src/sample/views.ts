import {
  type Column,
  type Fact,
  formatCount,
  formatNumber,
  phrase,
  type Row,
  shortText,
  type TableView,
  time,
  type View,
} from "@aftershock/report";
import { csepViews } from "../csep/views";
import { magnitudeTableViews } from "../magnitudes/views";
import type { SampleResult } from "./schema";

const SHOWN_CELLS = 10;
const SHOWN_PLACES = 30;

/** The columns of a cell's bounds, in the order west, south, east, north. They are those of `grid.csv`. */
const BOUND_KEYS = { geographic: ["west", "south", "east", "north"], other: ["x_min", "y_min", "x_max", "y_max"] };
/** Enough to show a bound as it is, since neighbouring cells can differ in a late digit only. */
const BOUND_DIGITS = 10;

export function sampleViews(result: SampleResult): View[] {
  const { notes = [] } = result;
  return [
    { kind: "facts", headline: true, facts: sampleFacts(result) },
    ...magnitudeTableViews(result.magnitudeTable),
    likeliestTable(result),
    ...csepViews(result.csep),
    ...(notes.length > 0 ? [{ kind: "list", title: "How it was made", items: notes } as const] : []),
  ];
}

function sampleFacts(result: SampleResult): Fact[] {
  const { from, to, grid, expectedCount, expectedOutside, observedCount, cappedSamples } = result;
  const start = {
    label: "From",
    value: time(from),
    note: to === null ? "until the next event" : phrase`to ${time(to)}`,
  };
  const samples = {
    label: "Samples",
    value: formatCount(result.samples),
    note: `of sequence ${shortText(result.sequence)}`,
  };
  if (to === null) return [start, samples];
  const expected = {
    label: cappedSamples > 0 ? "Expected, at least" : "Expected",
    value: formatNumber(expectedCount),
    note: grid ? `${formatNumber(expectedOutside, 2)} off the map` : undefined,
  };
  const happened = { label: "Happened", value: formatCount(observedCount), note: "as far as the data go" };
  return [start, expected, happened, samples];
}

function likeliestTable({ space, grid, cells, to, samples }: SampleResult): TableView {
  const isGeographic = space.kind === "geographic";
  const keys = isGeographic ? BOUND_KEYS.geographic : BOUND_KEYS.other;
  const where: Column[] = grid ? boundColumns(keys, space) : [{ key: "place", heading: "Place", type: "text" }];
  return {
    kind: "table",
    id: "grid",
    title: grid ? "The likeliest cells" : "The likeliest places",
    columns: [
      ...where,
      { key: "expected_count", heading: to === null ? undefined : "Expected", type: "number" },
      { key: "probability_of_any", heading: to === null ? "Chance" : "Chance of any", type: "percent", samples },
      { key: "observed_count", heading: "Happened", type: "count" },
    ],
    rows: fullestFirst(cells).map(({ bounds = [], place, expectedCount, probabilityOfAny, observedCount }) => ({
      ...Object.fromEntries(bounds.map((bound, side) => [keys[side], bound])),
      ...(isGeographic && longitudesOf(bounds)),
      place,
      expected_count: expectedCount,
      probability_of_any: probabilityOfAny,
      observed_count: observedCount,
    })),
    limit: grid ? SHOWN_CELLS : SHOWN_PLACES,
    empty: grid ? "No sample had an event on the grid" : "No sample had an event",
  };
}

function boundColumns(keys: string[], { kind, dimensions }: SampleResult["space"]): Column[] {
  const between = (key: string, toKey: string, heading?: string): Column => ({
    key,
    toKey,
    heading,
    type: "number",
    digits: BOUND_DIGITS,
  });
  const [west, south, east, north] = keys;
  if (kind !== "geographic") return [between(west, east, "x"), between(south, north, "y")].slice(0, dimensions);
  const longitude = { ...between("shown_west", "shown_east", "Longitude"), displayOnly: true };
  return [longitude, between(west, east), between(south, north, "Latitude")];
}

/** Across the date line a grid's longitudes run on past 180. People read them as a map gives them. */
function longitudesOf([west, , east]: number[]): Row {
  const turns = 360 * Math.floor((west + 180) / 360);
  return { shown_west: west - turns, shown_east: east - turns };
}

export function fullestFirst(cells: SampleResult["cells"]): SampleResult["cells"] {
  return cells.toSorted((a, b) => b.expectedCount - a.expectedCount);
}
