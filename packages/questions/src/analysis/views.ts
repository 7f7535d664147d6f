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
import { casesViews } from "../cases/views";
import { changePointViews } from "../changepoints/views";
import { effectsOf, effectViews } from "../covariates/views";
import { qqFigure } from "../evaluate/figures";
import { candidatesTable } from "../fit/tables";
import { heldOutScores, judgedPart } from "../fit/views";
import { forecastViews } from "../forecast/views";
import { nextEventTable } from "../predict/views";
import { timeUnitOf } from "../standard-fields";
import { analysisFindings, reportedChanges } from "./findings";
import type { AnalysisResult } from "./schema";

const MOST_ROWS = 20;

export function analysisViews(analysis: AnalysisResult): View[] {
  const warnings = analysis.warnings.length > 0 ? [warning(analysis.warnings.join("\n"))] : [];
  return [
    { kind: "list", title: "Findings", items: analysisFindings(analysis) },
    ...analysisSections(analysis),
    ...warnings,
  ];
}

/** The body of a report, for the page and for the file alike. */
export function analysisSections(analysis: AnalysisResult): SectionView[] {
  const { fit } = analysis;
  const changes = reportedChanges(analysis);
  const qq = fit.diagnostics[judgedPart(analysis.fit)]?.qq;
  const sections = {
    Data: [countsFigure(analysis)],
    // The findings hold the sentences.
    "The desk": analysis.cases ? casesViews(analysis.cases).filter(({ kind }) => kind !== "note") : [],
    Model: modelViews(analysis),
    // The forecast's own table of them is left out, since it would say much the same.
    "What drives the rate": effectViews(effectsOf(fit.parameters)),
    "Fit check": qq ? [qqFigure(qq)] : [],
    "Change points": changes ? changePointViews(changes, MOST_ROWS) : [],
    Forecast: futureViews(analysis),
  };
  return Object.entries(sections)
    .filter(([, views]) => views.length > 0)
    .map(([title, views]) => ({ kind: "section", title, views }));
}

function countsFigure({ data: { counts, events, start, end } }: AnalysisResult): FigureView {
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

function modelViews({ fit }: AnalysisResult): View[] {
  const scores = heldOutScores(fit, judgedPart(fit), { mainOnly: true });
  return [scores, { ...candidatesTable(fit), limit: MOST_ROWS }].filter(({ rows }) => rows.length > 0);
}

function futureViews(analysis: AnalysisResult): View[] {
  const { forecast, next, data } = analysis;
  const where = (sequence: string): string => (data.sequences > 1 ? ` in ${shortText(sequence)}` : "");
  // The findings hold the forecast's sentences.
  const views = forecast
    ? forecastViews({ ...forecast, effects: undefined }).filter(({ kind }) => kind !== "note")
    : [];
  if (!next) return views;
  const table = nextEventTable([{ sequence: next.sequence, marks: next.marks }], timeUnitOf(analysis.clock));
  return [...views, { ...table, title: `The next event${where(next.sequence)}`, limit: MOST_ROWS }];
}
