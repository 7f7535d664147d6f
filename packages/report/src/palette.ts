/** How many series get a colour of their own. The rest share grey. */
export const DISTINCT_SERIES = 7;

/** The colour of the series at `index`, safe for colour-blind readers and following the theme. */
export function seriesColor(index: number): string {
  return `var(--series-${Math.min(index, DISTINCT_SERIES) + 1})`;
}

/** For baselines, reference lines and whatever else should recede. */
export const REFERENCE_COLOR: string = seriesColor(DISTINCT_SERIES);

export interface LegendItem {
  label: string;
  color: string;
  opacity?: number;
  shape?: "line" | "dashed" | "area" | "dot";
}

/** A legend for names that are coloured by their place in the list. */
export function seriesLegend(names: readonly string[], shape?: LegendItem["shape"]): LegendItem[] {
  const items = names
    .slice(0, DISTINCT_SERIES + 1)
    .map((label, index) => ({ label, color: seriesColor(index), shape }));
  if (names.length > items.length) items[DISTINCT_SERIES].label = `${names.length - DISTINCT_SERIES} others`;
  return items;
}
