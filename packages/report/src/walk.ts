import { zoneName } from "./format/times";
import { quantitiesIn, timesIn } from "./format/wording";
import { shownCells } from "./table-text";
import type { Quantity, RenderOptions, SectionView, TableView, View } from "./view";

/** Every view that is no section, in reading order. */
export function flattenViews(views: readonly View[]): Exclude<View, SectionView>[] {
  return views.flatMap((view) => (view.kind === "section" ? flattenViews(view.views) : [view]));
}

export function tablesIn(views: readonly View[]): TableView[] {
  return flattenViews(views).filter((view) => view.kind === "table");
}

/** The sentence that names the zone, if the views show any date. A figure's axis names the zone itself. */
export function zoneNotice(
  views: readonly View[],
  options: RenderOptions,
  counts: (view: View) => boolean = () => true,
): string | undefined {
  const showsDates = flattenViews(views)
    .filter(counts)
    .some((view) => timesIn(quantitiesOf(view)).some((time) => typeof time === "string"));
  return showsDates ? `Dates are in ${zoneName(options)}.` : undefined;
}

function quantitiesOf(view: Exclude<View, SectionView>): Quantity[] {
  switch (view.kind) {
    case "note":
      return quantitiesIn(view.text);
    case "list":
      return view.items.flatMap(quantitiesIn);
    case "facts":
      return view.facts.flatMap(({ value, note }) => [value, note].flatMap(quantitiesIn));
    case "table":
      return [...quantitiesIn(view.description), ...shownCells(view).flat()];
    case "figure":
      return [];
  }
}
