import { csvText } from "@aftershock/base";
import type { FigureView, Layer } from "./figure-view";
import { rawValue } from "./table-text";
import type { TableView, Value } from "./view";

type Fields = Readonly<Record<string, Value>>;

/** Every row of a table, or the numbers behind a figure, unrounded and with dates in UTC as in JSON. */
export function renderCsv(view: TableView | FigureView): string {
  if (view.kind === "figure") return csvText(recordLines(figureRecords(view)));
  const keys = view.columns
    .filter(({ displayOnly }) => !displayOnly)
    .flatMap(({ key, toKey }) => (toKey === undefined ? [key] : [key, toKey]));
  const header = [...new Set(keys)];
  return csvText([header, ...view.rows.map((row) => header.map((key) => rawValue(row[key])))]);
}

/** A header with every field that any record has, and a row for each record. */
export function recordLines<Cell>(records: readonly Readonly<Record<string, Cell>>[]): (Cell | string)[][] {
  const header = [...new Set(records.flatMap((record) => Object.keys(record)))];
  return [header, ...records.map((record) => header.map((key) => record[key]))];
}

export function figureRecords({ data, layers }: FigureView): readonly Fields[] {
  return (
    data ?? layers.flatMap((layer) => layerRecords(layer).map((row) => ({ series: layer.label ?? layer.type, ...row })))
  );
}

function layerRecords(layer: Layer): readonly object[] {
  if (layer.type === "rules") return layer.at.map((position) => ({ [layer.axis]: position }));
  if (layer.type === "spans") return layer.spans;
  return layer.type === "heat" ? layer.cells : layer.points;
}
