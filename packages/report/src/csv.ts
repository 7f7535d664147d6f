import { type CsvValue, csvText, type LineBreak } from "@aftershock/base";
import type { FigureView, Layer } from "./figure-view";
import { rawValue } from "./table-text";
import type { TableView } from "./view";

export type CsvRecord = Readonly<Record<string, CsvValue | Date>>;

/** Every row of a table, or the numbers behind a figure, unrounded and with dates in UTC as in JSON. */
export function renderCsv(view: TableView | FigureView, lineBreak?: LineBreak): string {
  if (view.kind === "figure") return recordsCsv(figureRecords(view), lineBreak);
  const keys = view.columns
    .filter(({ displayOnly }) => !displayOnly)
    .flatMap(({ key, toKey }) => (toKey === undefined ? [key] : [key, toKey]));
  const header = [...new Set(keys)];
  return csvText([header, ...view.rows.map((row) => header.map((key) => rawValue(row[key])))], lineBreak);
}

/** A row for each record, with a column for every field that any of them has. */
export function recordsCsv(records: readonly CsvRecord[], lineBreak?: LineBreak): string {
  const header = [...new Set(records.flatMap((record) => Object.keys(record)))];
  const cell = (value: CsvRecord[string]): CsvValue => (value instanceof Date ? value.toISOString() : value);
  return csvText([header, ...records.map((record) => header.map((key) => cell(record[key])))], lineBreak);
}

export function figureRecords({ data, layers }: FigureView): readonly CsvRecord[] {
  return (
    data ?? layers.flatMap((layer) => layerRecords(layer).map((row) => ({ series: layer.label ?? layer.type, ...row })))
  );
}

function layerRecords(layer: Layer): readonly object[] {
  if (layer.type === "rules") return layer.at.map((position) => ({ [layer.axis]: position }));
  if (layer.type === "spans") return layer.spans;
  return layer.type === "heat" ? layer.cells : layer.points;
}
