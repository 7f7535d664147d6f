import {
  formatDifference,
  formatScore,
  type LegendItem,
  plural,
  REFERENCE_COLOR,
  seriesColor,
} from "@aftershock/report";
import { dot, type PlotOptions, ruleX, ruleY } from "@observablehq/plot";
import type { ReactNode } from "react";
import { Chart } from "../charts/chart";
import { graphql } from "../graphql/graphql";
import { useData } from "../graphql/use-data";

const GainsQuery = graphql(`
  query Gains($scheduleId: ID!) {
    firings(scheduleId: $scheduleId, outcome: [PROMOTED, KEPT], first: 30) {
      nodes { createdAt outcome candidateScore currentScore scoredEvents }
    }
  }
`);

const PROMOTED = { label: "Promoted", color: seriesColor(0), shape: "dot" } satisfies LegendItem;
const KEPT = { label: "Not promoted", color: seriesColor(1), shape: "dot" } satisfies LegendItem;
const TICK_WIDTH = 110;
const MOMENT = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short", hour: "2-digit", minute: "2-digit" });

/** By how much each candidate beat the model that was current. It is left out until one has had a rival. */
export function GainChart({ scheduleId }: { scheduleId: string }): ReactNode {
  const { data, source } = useData(GainsQuery, { scheduleId });
  const rows = (data?.firings.nodes ?? [])
    .flatMap(({ createdAt, outcome, candidateScore, currentScore, scoredEvents }) =>
      candidateScore === null || currentScore === null
        ? []
        : { createdAt, outcome, candidateScore, currentScore, scoredEvents, gain: candidateScore - currentScore },
    )
    .reverse();
  if (rows.length === 0) return null;
  type Row = (typeof rows)[number];
  const color = ({ outcome }: Row) => (outcome === "PROMOTED" ? PROMOTED : KEPT).color;
  const title = ({ gain, candidateScore, currentScore, scoredEvents }: Row) =>
    `${formatDifference(gain, 4)} on ${plural(scoredEvents ?? 0, "event")}\nCandidate: ${formatScore(candidateScore, 4)}\nCurrent: ${formatScore(currentScore, 4)}`;
  const plot = (width: number): PlotOptions => ({
    marginLeft: 56,
    x: {
      type: "point",
      label: "Firing",
      tickFormat: (time: string) => MOMENT.format(new Date(time)),
      ticks: rows
        .map((row) => row.createdAt)
        .filter((_, index) => index % Math.ceil((rows.length * TICK_WIDTH) / width) === 0),
    },
    y: { label: "Gain in log-likelihood per event (nats)", inset: 8, nice: true },
    marks: [
      ruleY([0], { stroke: REFERENCE_COLOR }),
      ruleX(rows, { x: "createdAt", y: "gain", stroke: color, strokeWidth: 2 }),
      dot(rows, { x: "createdAt", y: "gain", fill: color, r: 5, title, tip: "x" }),
    ],
  });
  return (
    <Chart
      title="Each candidate against the current model"
      description="Both are scored on the same recent events, which neither trained on. Above zero, the candidate is better."
      legend={[PROMOTED, KEPT]}
      height={200}
      {...{ plot, rows, source }}
    />
  );
}
