import { formatCount, formatNumber, plural, REFERENCE_COLOR, seriesColor } from "@aftershock/report";
import * as Plot from "@observablehq/plot";
import type { ReactNode } from "react";
import { Chart } from "../charts/chart";
import { graphql } from "../graphql/graphql";
import { Loaded } from "../graphql/loaded";
import { useData } from "../graphql/use-data";

const InfluenceByMarkQuery = graphql(`
  query InfluenceByMark($id: ID!) {
    run(id: $id) { id influenceByMark { events totalEvents marks { mark events mean quantiles } } }
  }
`);

const MOST_MARKS = 20;
const LEGEND = [
  { label: "Mean", color: "var(--ink)", shape: "dot" },
  { label: "Middle half", color: REFERENCE_COLOR, shape: "area" },
  { label: "5% to 95%", color: REFERENCE_COLOR, shape: "line" },
] as const;

/** `marks` are the model's, which give each its colour. */
export function MarkInfluenceChart({ id, marks }: { id: string; marks: string[] }): ReactNode {
  const result = useData(InfluenceByMarkQuery, { id }, { immutable: true });
  return (
    <Loaded result={result} height={280}>
      {({ run: { influenceByMark } }) => {
        const { events, totalEvents } = influenceByMark;
        const rows = influenceByMark.marks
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
        type Row = (typeof rows)[number];
        const shown = rows.slice(0, MOST_MARKS);
        const color = ({ mark }: Row) => seriesColor(marks.indexOf(mark));
        const describe = (row: Row) =>
          `${row.mark}, ${plural(row.events, "event")}\nMean ${formatNumber(row.mean)}, median ${formatNumber(row.median)}`;
        const scope =
          events < totalEvents ? `a sample of ${formatCount(events)} of the dataset's` : "all the dataset's";
        return (
          <Chart
            title="Lifetime influence by mark"
            description={`Over ${scope} ${plural(totalEvents, "event")}.${rows.length > shown.length ? ` The ${MOST_MARKS} strongest marks are drawn.` : ""}`}
            legend={LEGEND}
            rows={rows}
            source={result.source}
            plot={() => ({
              height: 50 + Math.max(32, 150 / shown.length) * shown.length,
              marginTop: 4,
              marginLeft: 104,
              x: { label: "Expected events", zero: true, grid: true },
              y: {
                type: "point",
                padding: 0.5,
                domain: shown.map(({ mark }) => mark),
                label: null,
                grid: false,
                tickFormat: (mark: string) => mark.slice(0, 16),
              },
              marks: [
                Plot.ruleY(shown, { y: "mark", x1: "q05", x2: "q95", stroke: color, strokeWidth: 1.5 }),
                Plot.ruleY(shown, { y: "mark", x1: "q25", x2: "q75", stroke: color, strokeWidth: 14 }),
                Plot.dot(shown, { y: "mark", x: "mean", r: 4, fill: "var(--ink)", stroke: "var(--surface)" }),
                Plot.tip(shown, Plot.pointerY({ y: "mark", x: "mean", title: describe })),
              ],
            })}
          />
        );
      }}
    </Loaded>
  );
}
