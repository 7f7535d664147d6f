import { DISTINCT_SERIES, seriesColor, seriesLegend } from "@aftershock/report";
import type { Choice } from "../ui/field";

/** One line of a chart: the sum over some of the model's marks. */
export interface Series {
  label: string;
  color: string;
  marks: number[];
}

const TOTAL = "total";

/** What `seriesOf` takes as `shown`. A mark goes by its place, so that no name can be mistaken for another choice. */
export function seriesChoices(marks: readonly string[]): Choice[] {
  return [
    { value: "", label: "Each mark" },
    { value: TOTAL, label: "All marks in total" },
    ...marks.map((mark, place) => ({ value: String(place), label: `Only ${mark}` })),
  ];
}

/** By default a line for each mark that has a colour of its own, and one for the rest together. */
export function seriesOf(marks: readonly string[], shown = ""): Series[] {
  const places = [...marks.keys()];
  if (shown === TOTAL) return [{ label: "All marks", color: "var(--ink)", marks: places }];
  const only = places.find((place) => String(place) === shown);
  if (only !== undefined) return [{ label: marks[only], color: seriesColor(only), marks: [only] }];
  return seriesLegend(marks).map(({ label, color }, place) => ({
    label,
    color,
    marks: place < DISTINCT_SERIES ? [place] : places.slice(place),
  }));
}

/** `values` is [marks][times]. */
export function valueAt({ marks }: Series, values: number[][], point: number): number {
  return marks.reduce((sum, mark) => sum + values[mark][point], 0);
}
