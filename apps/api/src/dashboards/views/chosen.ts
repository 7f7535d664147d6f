import { flattenViews, type View } from "@aftershock/report";

/** The word in `show` that stands for every view. */
export const ALL_VIEWS = "all";
const MOST_ROWS = 200;

export interface PanelContent {
  views: View[];
  /** The tables and figures that `show` can name. */
  choices?: { id: string; title: string }[];
}

/**
 * What a panel shows of a result: its opening sentences and its warnings, with the tables and figures that `show`
 * names. With none named, that is the first figure, or else the first table.
 */
export function chooseViews(all: readonly View[], show: readonly string[]): PanelContent {
  const flat = flattenViews(all);
  const named = flat.filter((view) => view.kind === "table" || view.kind === "figure");
  const choices = named.map(({ id, title }) => ({ id, title }));
  const usual = named.find(({ kind }) => kind === "figure") ?? named[0];
  const ids = show.length > 0 ? show : [usual?.id];
  const opening = usual ? flat.indexOf(named[0]) : flat.length;
  const kept = flat.filter((view, index) => {
    if (show.includes(ALL_VIEWS) || index < opening) return true;
    return "id" in view ? ids.includes(view.id) : view.kind === "note" && view.tone === "warning";
  });
  const missing = show.filter((id) => id !== ALL_VIEWS && !choices.some((choice) => choice.id === id));
  const offered = choices.map(({ id }) => id).join(", ");
  const complaints = missing.map(
    (id): View => ({ kind: "note", tone: "warning", text: `The result has no "${id}". It has: ${offered}.` }),
  );
  return { views: [...kept.flatMap(shortened), ...complaints], choices };
}

/** A table with no more rows than a panel shows, and a note of those left out. */
function shortened(view: View): View[] {
  if (view.kind !== "table" || view.rows.length <= MOST_ROWS) return [view];
  const { keepGreatest: key, rows } = view;
  const ordered = key ? rows.toSorted((a, b) => Number(b[key]) - Number(a[key])) : rows;
  const kept = ordered.slice(0, Math.min(MOST_ROWS, view.limit ?? MOST_ROWS));
  return [
    { ...view, rows: kept },
    { kind: "note", text: `These are ${kept.length} of its ${rows.length} rows.` },
  ];
}
