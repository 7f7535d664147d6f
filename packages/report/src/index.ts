export { type CsvRecord, figureRecords, recordsCsv, renderCsv } from "./csv";
export type { Axis, FigureView, Layer, Point, Position, RangePoint } from "./figure-view";
export { addWait, formatSeconds, formatWait, UNIT_SECONDS, unitName } from "./format/durations";
export { toLabel } from "./format/labels";
export {
  formatBytes,
  formatCount,
  formatDifference,
  formatNumber,
  formatPercent,
  formatPValue,
  formatScore,
  formatSimulatedChance,
  NO_VALUE,
  plural,
  statePValue,
} from "./format/numbers";
export { type TimeFormatter, timeFormatter, zoneName } from "./format/times";
export { shortText, visibleText } from "./format/visible-text";
export { renderPhrase, renderPhrases } from "./format/wording";
export { renderLatex } from "./latex";
export { renderMarkdown } from "./markdown";
export { escapeMarkup } from "./markup";
export { DISTINCT_SERIES, type LegendItem, REFERENCE_COLOR, seriesColor, seriesLegend } from "./palette";
export { note, phrase, time, warning } from "./phrase";
export { type TableText, tableText } from "./table-text";
export { alignColumns, renderText } from "./text";
export type {
  Column,
  EventTime,
  Fact,
  FactsView,
  Format,
  ListView,
  NoteView,
  Phrase,
  Quantity,
  RenderOptions,
  Row,
  SectionView,
  TableView,
  TimePrecision,
  Unit,
  Value,
  View,
} from "./view";
export { flattenViews, tablesIn, zoneNotice } from "./walk";
