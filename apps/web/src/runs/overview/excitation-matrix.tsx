import type { Branching } from "@aftershock/questions/fit/tables";
import { formatNumber, formatScore, seriesColor } from "@aftershock/report";
import * as Plot from "@observablehq/plot";
import type { ReactNode } from "react";
import { Chart } from "../../charts/chart";
import type { QuerySource } from "../../graphql/show-query";

export interface ExcitationMatrixProps {
  marks: string[];
  rows: Branching[];
  source: QuerySource;
}

const MOST_MARKS = 40;
/** The darkest cell still lets its number be read. */
const FULL_OPACITY = 0.7;

export function ExcitationMatrix({ marks, rows, source }: ExcitationMatrixProps): ReactNode {
  const strength = new Map<string, number>();
  for (const { trigger, triggered, branching } of rows) {
    for (const mark of [trigger, triggered]) strength.set(mark, (strength.get(mark) ?? 0) + branching);
  }
  const strongest = new Set(
    [...strength]
      .sort(([, a], [, b]) => b - a)
      .slice(0, MOST_MARKS)
      .map(([mark]) => mark),
  );
  const shown = marks.filter((mark) => strongest.has(mark));
  const cells = rows.filter(({ trigger, triggered }) => strongest.has(trigger) && strongest.has(triggered));
  // A mark with few events can have a huge, uncertain entry, which would leave all the others pale.
  const most = Math.min(1, Math.max(...cells.map((cell) => cell.branching))) || 1;
  const title = ({ trigger, triggered, branching, standardError }: Branching) =>
    `${trigger} → ${triggered}\n${formatNumber(branching)}${standardError ? ` ± ${formatNumber(standardError, 2)}` : ""} events`;
  function plot(width: number): Plot.PlotOptions {
    const letters = Math.min(width < 500 ? 10 : 18, Math.max(...shown.map((mark) => mark.length)));
    const margin = 34 + letters * 6;
    const cellWidth = (width - margin - 12) / shown.length;
    const isSlanted = cellWidth < letters * 6.5;
    const marginBottom = isSlanted ? 30 + letters * 4.5 : 40;
    const axis = {
      domain: shown,
      tickSize: 0,
      padding: 0,
      grid: false,
      labelAnchor: "center" as const,
      tickFormat: (mark: string) => (mark.length > letters ? `${mark.slice(0, letters - 1)}…` : mark),
    };
    const xy = { x: "trigger", y: "triggered" };
    return {
      height: 4 + marginBottom + shown.length * Math.max(13, Math.min(40, cellWidth)),
      marginTop: 4,
      marginLeft: margin,
      marginBottom,
      x: { ...axis, label: "One event of this mark…", tickRotate: isSlanted ? -40 : 0 },
      y: { ...axis, label: "…triggers this" },
      opacity: { domain: [0, most], clamp: true, range: [0.04, FULL_OPACITY] },
      marks: [
        Plot.cell(cells, { ...xy, fill: seriesColor(0), fillOpacity: "branching", inset: 1, rx: 2, title, tip: true }),
        cellWidth >= 34
          ? Plot.text(cells, {
              ...xy,
              fill: "var(--ink)",
              text: (cell) => (cell.branching === 0 ? "0" : formatScore(cell.branching, 2)),
            })
          : null,
      ],
    };
  }
  return (
    <Chart
      title="Excitation matrix"
      description={`How many events of each row’s mark one event of a column’s mark triggers directly, on average.${shown.length < marks.length ? ` The ${MOST_MARKS} most involved marks are drawn.` : ""}`}
      legend={[0.2, 0.6, 1].map((share) => ({
        label: share * most === 1 ? "1 event or more" : `${formatNumber(share * most, 2)} events`,
        color: `color-mix(in srgb, ${seriesColor(0)} ${share * FULL_OPACITY * 100}%, transparent)`,
      }))}
      rows={rows}
      source={source}
      plot={plot}
    />
  );
}
