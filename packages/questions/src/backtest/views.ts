import {
  type FigureView,
  formatCount,
  formatPercent,
  type NoteView,
  note,
  plural,
  type TableView,
  toLabel,
  type View,
  warning,
} from "@aftershock/report";
import { countCells, intervalsOf, quantileColumns } from "../count-columns";
import { csepBacktestViews } from "../csep/views";
import type { BacktestResult, MethodScore, PastForecast } from "./schema";

/** Skills nearer to 0 than this are worded as a tie. */
export const LEAST_SKILL = 0.005;
/** With fewer origins, a record says that it is weak evidence. */
export const FEW_ORIGINS = 10;
const MOST_ROWS = 50;

export function backtestViews({ forecasts, models, scores, bestBaseline, measure, notes }: BacktestResult): View[] {
  const forecaster = measure ? `The forecast of the desk's ${measure}` : "The forecast with no model";
  const records = scores
    .filter(({ kind }) => kind !== "baseline")
    .map((score) => {
      const subject = score.kind === "model" ? `The model ${score.method}` : forecaster;
      return recordNote(subject, { ...score, origins: forecasts.length, bestBaseline });
    });
  return [
    ...records,
    scoresTable(scores, measure ? "cases" : "events"),
    pastForecastsFigure(forecasts, measure && toLabel(measure)),
    pastForecastsTable(forecasts),
    ...csepBacktestViews(models),
    { kind: "list", title: "How it was tested", items: notes },
  ];
}

/** A method's record in a plain sentence. It is a warning if a baseline was better. */
export function recordNote(
  subject: string,
  {
    origins,
    coverage,
    skill,
    bestBaseline,
  }: { origins: number; coverage: number; skill: number; bestBaseline: string },
): NoteView {
  const tried = `${subject} was tried at ${plural(origins, "earlier time")}`;
  const held = `its 90% range held what came in ${formatCount(Math.round(coverage * origins))} of them`;
  const size = formatPercent(Math.abs(skill));
  const caution = origins < FEW_ORIGINS ? " So few tries say little." : "";
  if (skill < -LEAST_SKILL) {
    const better = `A simple baseline, ${bestBaseline}, was better: this forecast's errors were ${size} larger.`;
    return warning(`${tried}, and ${held}. ${better}${caution}`);
  }
  const comparison = skill > LEAST_SKILL ? `${size} smaller than` : "as large as";
  return note(
    `${tried}, and ${held}. Its errors were ${comparison} those of the best baseline, ${bestBaseline}.${caution}`,
  );
}

export function scoresTable(scores: MethodScore[], unit: string): TableView {
  return {
    kind: "table",
    id: "scores",
    title: "Scores",
    description: `Loss and bias are in ${unit}, and a lower loss is better. Skill is the share of the best baseline's loss that is saved.`,
    columns: [
      { key: "method", heading: "Method", type: "text" },
      { key: "kind", heading: "Kind", type: "text" },
      { key: "pinball_loss", heading: "Pinball loss", type: "number" },
      { key: "skill", heading: "Skill", type: "number", decimals: 3, signed: true },
      { key: "coverage", heading: "Within the 90% range", type: "percent" },
      { key: "bias", heading: "Bias", type: "number", signed: true },
    ],
    rows: scores.map(({ pinballLoss, ...score }) => ({ ...score, pinball_loss: pinballLoss })),
  };
}

export function pastForecastsFigure(forecasts: PastForecast[], label = "Events within the horizon"): FigureView {
  const ranges = intervalsOf(forecasts[0]?.count ?? { quantiles: {} }).slice(0, 1);
  return {
    kind: "figure",
    id: "record",
    title: "Past forecasts against what came",
    description: "Each forecast knew only what had come by its origin.",
    alt: `The ranges of ${plural(forecasts.length, "past forecast")}, each with the count that came.`,
    height: 240,
    x: { scale: "time" },
    y: { label, zero: true },
    layers: [
      ...ranges.map(({ low, high, chance }) => ({
        type: "whiskers" as const,
        label: `${chance} range`,
        points: forecasts.map(({ at, count }) => ({ x: at, low: count.quantiles[low], high: count.quantiles[high] })),
      })),
      { type: "line", label: "Expected", points: forecasts.map(({ at, count }) => ({ x: at, y: count.mean })) },
      {
        type: "points",
        label: "Came",
        color: 1,
        points: forecasts.map(({ at, observed }) => ({ x: at, y: observed })),
      },
    ],
    data: forecasts.map(rowOf),
  };
}

function pastForecastsTable(forecasts: PastForecast[]): TableView {
  return {
    kind: "table",
    id: "forecasts",
    title: "Forecasts with no model",
    columns: [
      { key: "at", heading: "Origin", type: "time" },
      { key: "observed", heading: "Came", type: "count" },
      { key: "mean", heading: "Expected", type: "number" },
      ...quantileColumns(forecasts[0]?.count ?? { quantiles: {} }),
    ],
    rows: forecasts.map(rowOf),
    limit: MOST_ROWS,
  };
}

function rowOf({ at, observed, count }: PastForecast): Record<string, number | string> {
  return { at, observed, ...countCells(count) };
}
