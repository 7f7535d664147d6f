import {
  type Column,
  type FigureView,
  type NoteView,
  note,
  phrase,
  type Row,
  type TableView,
  time,
  type View,
} from "@aftershock/report";
import { countCells, intervalsOf, quantileColumns } from "../count-columns";
import type { MagnitudeForecasts, MagnitudeTableResult } from "./schema";

const WINDOW_TITLES = { day: "1 day", week: "1 week", month: "1 month", year: "1 year" };

/** The counts by magnitude over a forecast's own horizon. `samples` is null where the chances are computed. */
export function magnitudesTable(magnitudes: MagnitudeForecasts, samples: number | null): TableView {
  return {
    kind: "table",
    id: "magnitudes",
    title: "Counts by magnitude",
    columns: [...magnitudeColumns(samples), ...quantileColumns(magnitudes[0].count), ...cameColumn(magnitudes)],
    rows: magnitudes.map(magnitudeCells),
  };
}

/** The agencies' table, under a sentence on the chance of a larger shock. */
export function magnitudeTableViews(table: MagnitudeTableResult | undefined): View[] {
  if (!table) return [];
  if (table.windows.length === 0) return [{ kind: "list", title: "Earthquakes to expect", items: table.notes }];
  return [
    ...largerSentence(table),
    windowsTable(table),
    chancesFigure(table),
    ...(table.notes.length > 0 ? [{ kind: "list", items: table.notes } as const] : []),
  ];
}

export function largerSentence({ mainShock, windows, samples }: MagnitudeTableResult): NoteView[] {
  const window = windows.find(({ name }) => name === "week") ?? windows.at(0);
  if (!mainShock || !window) return [];
  const chance = { type: "percent", samples: samples ?? undefined, value: window.probabilityOfLarger } as const;
  const shock = phrase`the magnitude ${String(mainShock.magnitude)} of ${time(mainShock.time)}`;
  return [note(phrase`The chance of an earthquake larger than ${shock} is ${chance} within a ${window.name}.`)];
}

function windowsTable({ from, mainShock, windows, samples }: MagnitudeTableResult): TableView {
  const all = windows.flatMap(({ magnitudes }) => magnitudes);
  const [widest] = intervalsOf(all[0].count);
  const range: Column[] = widest
    ? [{ key: `q${widest.low}`, toKey: `q${widest.high}`, heading: `${widest.chance} range`, type: "count" }]
    : [];
  const rows = windows.flatMap(({ name, to, magnitudes, probabilityOfLarger }): Row[] => {
    const span = { window: name, within: WINDOW_TITLES[name], from, to };
    const larger = mainShock && {
      larger_than: mainShock.magnitude,
      size: `Larger than ${mainShock.magnitude}`,
      probability_of_any: probabilityOfLarger,
    };
    return [...magnitudes.map(magnitudeCells), ...(larger ? [larger] : [])].map((row) => ({ ...span, ...row }));
  });
  return {
    kind: "table",
    id: "magnitude-table",
    title: "Earthquakes to expect",
    description: phrase`From ${time(from)} on, in the whole area of the catalogue.`,
    columns: [
      { key: "window", type: "text" },
      { key: "within", heading: "Within", type: "text", displayOnly: true },
      { key: "from", type: "time" },
      { key: "to", type: "time" },
      { key: "larger_than", type: "number" },
      ...magnitudeColumns(samples),
      ...range,
      ...cameColumn(all),
    ],
    rows,
  };
}

function chancesFigure({ windows, samples }: MagnitudeTableResult): FigureView {
  const sizes = windows[0].magnitudes.map(({ atLeast }) => sizeOf(atLeast));
  const cells = windows.flatMap(({ name, magnitudes }) =>
    magnitudes.map(({ atLeast, probabilityOfAny }) => ({
      x: WINDOW_TITLES[name],
      y: sizeOf(atLeast),
      value: probabilityOfAny,
    })),
  );
  return {
    kind: "figure",
    id: "magnitude-chances",
    title: "The chance of at least one earthquake",
    alt: "A grid of chances by magnitude and window, which the table of earthquakes to expect gives as numbers.",
    height: 70 + 36 * sizes.length,
    x: { label: "Within", scale: "category", domain: windows.map(({ name }) => WINDOW_TITLES[name]) },
    y: { label: "Magnitude", scale: "category", domain: sizes },
    layers: [
      { type: "heat", label: "Chance", cells, greatest: 1, format: { type: "percent", samples: samples ?? undefined } },
    ],
  };
}

function magnitudeColumns(samples: number | null): Column[] {
  return [
    { key: "at_least", type: "number" },
    { key: "size", heading: "Magnitude", type: "text", displayOnly: true },
    { key: "probability_of_any", heading: "At least one", type: "percent", samples: samples ?? undefined },
    { key: "mean", heading: "Expected", type: "number" },
  ];
}

function cameColumn(magnitudes: MagnitudeForecasts): Column[] {
  const isKnown = magnitudes.some(({ observed }) => observed !== undefined);
  return isKnown ? [{ key: "observed", heading: "Came", type: "count" }] : [];
}

function magnitudeCells({ atLeast, count, probabilityOfAny, observed }: MagnitudeForecasts[number]): Row {
  return {
    at_least: atLeast,
    size: sizeOf(atLeast),
    probability_of_any: probabilityOfAny,
    ...countCells(count),
    observed,
  };
}

function sizeOf(atLeast: number): string {
  return `${atLeast} or more`;
}
