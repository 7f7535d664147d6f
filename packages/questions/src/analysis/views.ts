import {
  type FigureView,
  phrase,
  plural,
  type SectionView,
  shortText,
  time,
  type View,
  warning,
} from "@aftershock/report";
import { changePointViews } from "../changepoints/views";
import { qqFigure, scoresTable } from "../evaluate/views";
import { candidatesTable } from "../fit/views";
import { forecastViews } from "../forecast/views";
import { nextEventTable } from "../predict/views";
import { analysisFindings, reportedChanges, scoredPart, unitOf } from "./findings";
import type { Analysis } from "./results";

const MOST_ROWS = 20;
const SHOWN_METRICS = /^(logLikelihood|spaceLogLikelihood|rmse|mae|distanceKm|placeAccuracy|pce)$/;
const SHOWN_MARK_METRICS = /^(accuracy|macroF1|ece)$/;

export function analysisViews(analysis: Analysis): View[] {
  const warnings = analysis.warnings.length > 0 ? [warning(analysis.warnings.join("\n"))] : [];
  return [
    { kind: "list", title: "Findings", items: analysisFindings(analysis) },
    ...analysisSections(analysis),
    ...warnings,
  ];
}

/** The body of a report, for the page and for the file alike. */
export function analysisSections(analysis: Analysis): SectionView[] {
  const { fit } = analysis;
  const changes = reportedChanges(analysis);
  const qq = fit.diagnostics[scoredPart(analysis)]?.qq;
  const sections = {
    Data: [countsFigure(analysis)],
    Model: modelViews(analysis),
    "Fit check": qq ? [qqFigure(qq)] : [],
    "Change points": changes ? changePointViews(changes, MOST_ROWS) : [],
    Forecast: futureViews(analysis),
  };
  return Object.entries(sections)
    .filter(([, views]) => views.length > 0)
    .map(([title, views]) => ({ kind: "section", title, views }));
}

function countsFigure({ data: { counts, events, start, end } }: Analysis): FigureView {
  return {
    kind: "figure",
    id: "counts",
    title: "Events over time",
    alt: phrase`Bars that count ${plural(events, "event")} from ${time(start)} to ${time(end)}.`,
    height: 190,
    x: { scale: "time" },
    y: { label: "Events in a bin", format: { type: "count" } },
    layers: [{ type: "bars", points: counts.map((bin) => ({ x: bin.start, x2: bin.end, y: bin.events })) }],
    data: counts,
  };
}

function modelViews(analysis: Analysis): View[] {
  const { fit, metrics, data } = analysis;
  const part = scoredPart(analysis);
  const scores = fit.metrics[part];
  const shown = metrics.filter(
    ({ name }) => SHOWN_METRICS.test(name) || (data.marks.length > 1 && SHOWN_MARK_METRICS.test(name)),
  );
  const views: View[] = [];
  if (scores) {
    const description = `On ${plural(scores.events, `${part} event`)}, which the model was not trained on${fit.refit ? " before it was refitted to all events" : ""}.`;
    views.push({ ...scoresTable(fit.model, scores, fit.baseline[part], shown), description });
  }
  const tried = candidatesTable(fit.candidates ?? []);
  if (tried.rows.length > 0) views.push({ ...tried, limit: MOST_ROWS });
  return views;
}

function futureViews(analysis: Analysis): View[] {
  const { forecast, next, data } = analysis;
  const where = (sequence: string): string => (data.sequences > 1 ? ` in ${shortText(sequence)}` : "");
  // The findings hold the forecast's sentences.
  const views = forecast ? forecastViews(forecast).filter(({ kind }) => kind !== "note") : [];
  if (!next) return views;
  const table = nextEventTable(next, unitOf(analysis));
  return [...views, { ...table, title: `${table.title}${where(next.sequence)}`, limit: MOST_ROWS }];
}
