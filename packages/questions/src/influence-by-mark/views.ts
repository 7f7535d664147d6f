import { type FigureView, formatCount, plural, type TableView, type View } from "@aftershock/report";
import { CAVEAT } from "../explain/views";
import type { InfluenceByMarkResult } from "./schema";

const DRAWN_MARKS = 20;

export function influenceByMarkViews(result: InfluenceByMarkResult): View[] {
  return [markInfluenceFigure(result), marksTable(result), CAVEAT];
}

export function markInfluenceFigure(result: Pick<InfluenceByMarkResult, "events" | "totalEvents"> & Marks): FigureView {
  const rows = rowsOf(result);
  const drawn = rows.slice(0, DRAWN_MARKS);
  const cut = rows.length > drawn.length ? ` The ${DRAWN_MARKS} strongest marks are drawn.` : "";
  return {
    kind: "figure",
    id: "mark-influence",
    title: "Lifetime influence by mark",
    description: `${scopeOf(result)}${cut}`,
    alt: "For each mark, the mean and the spread of its events' lifetime influence",
    x: { scale: "category", domain: drawn.map(({ mark }) => mark) },
    y: { label: "Expected events", zero: true },
    layers: [
      {
        type: "whiskers",
        label: "5% to 95%",
        points: drawn.map((row) => ({ x: row.mark, low: row.q05, high: row.q95 })),
      },
      {
        type: "band",
        label: "Middle half",
        points: drawn.map((row) => ({ x: row.mark, low: row.q25, high: row.q75 })),
      },
      { type: "points", label: "Mean", color: 1, points: drawn.map(({ mark, mean }) => ({ x: mark, y: mean })) },
    ],
    data: rows,
  };
}

function marksTable(result: InfluenceByMarkResult): TableView {
  const amount = { type: "number", decimals: 3 } as const;
  return {
    kind: "table",
    id: "marks",
    title: "Lifetime influence of each mark's events",
    description: scopeOf(result),
    columns: [
      { key: "mark", heading: "Mark", type: "text" },
      { key: "events", heading: "Events", type: "count" },
      { key: "mean", heading: "Mean", ...amount },
      { key: "q05", heading: "5%", ...amount },
      { key: "q25", ...amount },
      { key: "median", heading: "Median", ...amount },
      { key: "q75", ...amount },
      { key: "q95", heading: "95%", ...amount },
    ],
    rows: rowsOf(result),
  };
}

interface Marks {
  marks: Omit<InfluenceByMarkResult["marks"][number], "meanNetInfluenceByMark">[];
}

/** The strongest first. */
function rowsOf({ marks }: Marks) {
  return marks
    .map(({ mark, events, mean, quantiles: [q05, q25, median, q75, q95] }) => ({
      mark,
      events,
      mean,
      q05,
      q25,
      median,
      q75,
      q95,
    }))
    .sort((a, b) => b.mean - a.mean);
}

function scopeOf({ events, totalEvents }: Pick<InfluenceByMarkResult, "events" | "totalEvents">): string {
  const share = events < totalEvents ? `a sample of ${formatCount(events)} of the` : "all";
  return `Over ${share} ${plural(totalEvents, "event")}.`;
}
