import { DISTINCT_SERIES, type LegendItem, seriesColor, seriesLegend } from "@aftershock/report";

export interface MarkColors {
  /** The series of the mark with this name: its own, or the last, which the lesser marks share. */
  seriesOf(mark: string): number;
  colorOf(mark: string): string;
  /** One item for each series. */
  legend: LegendItem[];
}

/** Marks are coloured in their own order while colours last. Beyond that the weightiest get them. */
export function markColors(marks: readonly { name: string; count: number }[], shape?: LegendItem["shape"]): MarkColors {
  const ranked = marks.length > DISTINCT_SERIES + 1 ? marks.toSorted((a, b) => b.count - a.count) : marks;
  const names = ranked.map(({ name }) => name);
  const series = new Map(names.slice(0, DISTINCT_SERIES).map((name, index) => [name, index]));
  const seriesOf = (mark: string) => series.get(mark) ?? DISTINCT_SERIES;
  return { seriesOf, colorOf: (mark) => seriesColor(seriesOf(mark)), legend: seriesLegend(names, shape) };
}
