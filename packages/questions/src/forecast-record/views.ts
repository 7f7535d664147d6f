import {
  type FigureView,
  formatCount,
  formatPercent,
  type NoteView,
  note,
  plural,
  type TableView,
  type View,
  warning,
} from "@aftershock/report";
import { FEW_ORIGINS, LEAST_SKILL, scoresTable } from "../backtest/views";
import type { ScheduleRecord } from "./schema";

const MOST_DRAWN = 120;
const MOST_ROWS = 12;
const STATES = { scored: "Scored", open: "Under way", waiting: "Waits for data", unobserved: "Not observed" };

export function forecastRecordViews(record: ScheduleRecord): View[] {
  const { forecasts, scores } = record;
  if (forecasts.length === 0) {
    return [
      note(
        "No forecast has been kept yet. Each is listed here once it is made, and scored when its period has passed.",
      ),
    ];
  }
  const waiting = forecasts.filter(({ state }) => state === "waiting").length;
  const stalled = `The data stop well before the end of ${plural(waiting, "period")}. Those forecasts are scored once later events arrive.`;
  return [
    verdict(record),
    ...(waiting > 0 ? [warning(stalled)] : []),
    recordFigure(record),
    ...(scores.length > 0 ? [recordScores(record)] : []),
    forecastsTable(record),
  ];
}

function verdict({ forecasts, scores: [own], bestBaseline }: ScheduleRecord): NoteView {
  if (!own) return note(`${plural(forecasts.length, "forecast")} made, and none scored yet.`);
  const scored = forecasts.filter(({ state }) => state === "scored");
  const instant = (time: number | string): number => (typeof time === "number" ? time : Date.parse(time));
  // Firings come a moment late, so periods that merely adjoin overlap by a little.
  const overlaps = scored.slice(1).some((later, index) => {
    const { from, to } = scored[index];
    return instant(later.from) - instant(from) < 0.9 * (instant(to) - instant(from));
  });
  const held = `Of ${plural(own.forecasts, "forecast")} made in advance, the 90% range held what came in ${formatCount(Math.round(own.coverage * own.forecasts))}.`;
  const caution =
    own.forecasts < FEW_ORIGINS
      ? " So few say little."
      : overlaps
        ? " Their periods overlap, so they say less than their number suggests."
        : "";
  const size = formatPercent(Math.abs(own.skill));
  if (own.skill < -LEAST_SKILL) {
    return warning(
      `${held} A simple baseline, ${bestBaseline}, was better: these forecasts' errors were ${size} larger.${caution}`,
    );
  }
  const comparison = own.skill > LEAST_SKILL ? `${size} smaller than` : "as large as";
  return note(`${held} Their errors were ${comparison} those of the best baseline, ${bestBaseline}.${caution}`);
}

function recordFigure({ forecasts, bestBaseline, clock }: ScheduleRecord): FigureView {
  const drawn = forecasts.slice(-MOST_DRAWN);
  const scored = drawn.filter(({ observed }) => observed !== null);
  return {
    kind: "figure",
    id: "record",
    title: "Forecasts against what came",
    description: "Each stands at the time from which it looked ahead.",
    alt: `The ranges of ${plural(drawn.length, "forecast")}, each with the count that came.`,
    height: 240,
    x: { scale: clock.kind === "date" ? "time" : "linear" },
    y: { label: "Events within the horizon", zero: true },
    layers: [
      {
        type: "whiskers",
        label: "90% range",
        points: drawn.map(({ from, count }) => ({ x: from, low: count.quantiles[0.05], high: count.quantiles[0.95] })),
      },
      { type: "line", label: "Expected", points: drawn.map(({ from, count }) => ({ x: from, y: count.mean })) },
      {
        type: "line",
        label: bestBaseline ? `Baseline (${bestBaseline})` : "Baseline",
        color: "reference",
        dashed: true,
        points: drawn.map(({ from, baseline }) => ({ x: from, y: baseline.mean })),
      },
      {
        type: "points",
        label: "Came",
        color: 1,
        points: scored.map(({ from, observed }) => ({ x: from, y: observed })),
      },
    ],
    data: drawn.map(rowOf),
  };
}

function recordScores({ scores }: ScheduleRecord): TableView {
  const table = scoresTable(scores, "events");
  const forecasts = { key: "forecasts", heading: "Forecasts", type: "count" } as const;
  return { ...table, columns: table.columns.map((column) => (column.key === "kind" ? forecasts : column)) };
}

function forecastsTable({ forecasts }: ScheduleRecord): TableView {
  return {
    kind: "table",
    id: "forecasts",
    title: "Forecasts, the newest first",
    columns: [
      { key: "from", heading: "From", type: "time" },
      { key: "to", heading: "To", type: "time" },
      { key: "method", heading: "By", type: "text" },
      { key: "mean", heading: "Expected", type: "number" },
      { key: "q0.05", heading: "5%", type: "count" },
      { key: "q0.95", heading: "95%", type: "count" },
      { key: "baseline", heading: "Baseline", type: "number" },
      { key: "observed", heading: "Came", type: "count" },
      { key: "state", heading: "State", type: "text" },
    ],
    rows: forecasts.map(rowOf).reverse(),
    limit: MOST_ROWS,
  };
}

export function labelOf({ method, modelVersion }: { method: string; modelVersion: number | null }): string {
  return modelVersion === null ? method : `${method}, version ${modelVersion}`;
}

function rowOf(forecast: ScheduleRecord["forecasts"][number]): Record<string, number | string | null> {
  const { from, to, count, baseline, observed, state } = forecast;
  const range = { "q0.05": count.quantiles[0.05], "q0.95": count.quantiles[0.95] };
  return {
    from,
    to,
    method: labelOf(forecast),
    mean: count.mean,
    ...range,
    baseline: baseline.mean,
    observed,
    state: STATES[state],
  };
}
