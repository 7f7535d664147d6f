import type { Analysis } from "@aftershock/questions";
import { rectY } from "@observablehq/plot";
import { rateFigure } from "../changes/figures";
import { areSeveral, changeColumns, segmentColumns, type TextColumn } from "../changes/tables";
import type { Figure } from "../charts/figure";
import { seriesColor } from "../charts/palette";
import { fanFigure } from "../forecasts/fan-figure";
import { formatMetric, metricUnit } from "../format/metrics";
import { formatCount, formatNumber, formatPercent, formatScore, NO_VALUE, plural } from "../format/numbers";
import { formatWait, timeLabel, toAxis } from "../format/times";
import { qqFigure } from "../runs/diagnostics/qq-figure";
import { scoredPart, unitOf } from "./findings";

export interface TextTable {
  title: string;
  description?: string;
  columns: { header: string; numeric?: boolean }[];
  rows: string[][];
}

export interface Section {
  title: string;
  blocks: (Figure | TextTable)[];
}

const MOST_ROWS = 20;
const SHOWN_METRICS = /^(logLikelihood|spaceLogLikelihood|rmse|mae|distanceKm|placeAccuracy|pce)$/;
const SHOWN_MARK_METRICS = /^(accuracy|macroF1|ece)$/;

/** The body of a report, for the page and for the file alike. */
export function reportSections(analysis: Analysis): Section[] {
  const qq = analysis.fit.diagnostics[scoredPart(analysis)]?.qq;
  return [
    { title: "Data", blocks: [countsFigure(analysis)] },
    { title: "Model", blocks: [...scoreTable(analysis), ...candidateTable(analysis)] },
    { title: "Fit check", blocks: qq ? [qqFigure(qq)] : [] },
    { title: "Change points", blocks: changeBlocks(analysis) },
    { title: "Forecast", blocks: [...forecastBlocks(analysis), ...nextEventTable(analysis)] },
  ].filter(({ blocks }) => blocks.length > 0);
}

function table<Row>(title: string, rows: readonly Row[], columns: TextColumn<Row>[], about?: string): TextTable {
  const cut = rows.length > MOST_ROWS && `The first ${MOST_ROWS} of ${formatCount(rows.length)}.`;
  return {
    title,
    description: [about, cut].filter(Boolean).join(" ") || undefined,
    columns: columns.map(({ header, numeric }) => ({ header, numeric })),
    rows: rows.slice(0, MOST_ROWS).map((row) => columns.map(({ cell }) => cell(row))),
  };
}

function countsFigure({ data: { counts, start } }: Analysis): Figure {
  const bins = {
    x1: (bin: (typeof counts)[number]) => toAxis(bin.start),
    x2: (bin: (typeof counts)[number]) => toAxis(bin.end),
  };
  return {
    title: "Events over time",
    rows: counts,
    height: 190,
    plot: () => ({
      x: { label: timeLabel(start) },
      y: { label: "Events in a bin" },
      marks: [rectY(counts, { ...bins, y: "events", fill: seriesColor(0), tip: true })],
    }),
  };
}

function scoreTable(analysis: Analysis): TextTable[] {
  const { fit, metrics, data } = analysis;
  const part = scoredPart(analysis);
  const own = fit.metrics[part];
  const baseline = fit.baseline[part];
  if (!own) return [];
  const isShown = (name: string): boolean =>
    SHOWN_METRICS.test(name) || (data.marks.length > 1 && SHOWN_MARK_METRICS.test(name));
  // A Poisson process says nothing of positions, so its total does not compare with one that does.
  const ofBaseline = (name: (typeof metrics)[number]["name"]): number | undefined =>
    name === "logLikelihood" && own.spaceLogLikelihood !== undefined ? undefined : baseline?.[name];
  const rows = metrics.filter(({ name }) => isShown(name) && own[name] !== undefined);
  const columns: TextColumn<(typeof rows)[number]>[] = [
    { header: "Metric", cell: ({ title }) => title },
    { header: fit.model, numeric: true, cell: (metric) => formatMetric(metric, own[metric.name]) },
    {
      header: "95% interval",
      numeric: true,
      cell: (metric) => {
        const interval = own.intervals[metric.name];
        return interval
          ? `${formatMetric(metric, interval.lower)} to ${formatMetric(metric, interval.upper)}`
          : NO_VALUE;
      },
    },
    { header: "Poisson", numeric: true, cell: (metric) => formatMetric(metric, ofBaseline(metric.name)) },
    { header: "Unit", cell: (metric) => metricUnit(metric, own.timeUnit) },
    { header: "Better", cell: ({ better }) => better },
  ];
  return [
    table("Scores", rows, columns, `On ${plural(own.events, `${part} event`)}, which the model was not trained on.`),
  ];
}

function candidateTable({ fit: { candidates = [] } }: Analysis): TextTable[] {
  const score = (candidate: (typeof candidates)[number]): number =>
    candidate.validationLogLikelihood ?? -Number.MAX_VALUE;
  const tried = candidates
    .filter(({ outcome }) => outcome !== "skipped")
    .sort((a, b) => b.weight - a.weight || score(b) - score(a));
  const columns: TextColumn<(typeof tried)[number]>[] = [
    { header: "Model", cell: ({ model }) => model },
    {
      header: "Options",
      cell: ({ options }) =>
        Object.entries(options)
          .map(([name, value]) => `${name}=${value}`)
          .join(", "),
    },
    { header: "Outcome", cell: ({ outcome }) => outcome },
    { header: "Validation log-likelihood", numeric: true, cell: (each) => formatScore(each.validationLogLikelihood) },
    { header: "Weight", numeric: true, cell: ({ weight }) => (weight > 0 ? formatPercent(weight) : NO_VALUE) },
  ];
  return tried.length > 0 ? [table("What was tried", tried, columns)] : [];
}

function changeBlocks(analysis: Analysis): Section["blocks"] {
  if (!analysis.changes) return [];
  const { marks, changePoints, segments, curves } = analysis.changes;
  const unit = unitOf(analysis);
  const several = areSeveral(segments);
  const changes = changePoints.length > 0 ? [table("Changes", changePoints, changeColumns(unit, several))] : [];
  if (several) return changes;
  return [
    rateFigure({ ...curves[0], unit, marks, changePoints, segments }),
    ...changes,
    table("Segments", segments, segmentColumns(unit, marks, false)),
  ];
}

function forecastBlocks(analysis: Analysis): Section["blocks"] {
  if (!analysis.forecast) return [];
  const { forecasts } = analysis.forecast;
  const [first] = forecasts;
  const named = (sequence: string): string => (analysis.data.sequences > 1 ? ` in ${sequence}` : "");
  const figures = forecasts.map(({ sequence, times, fan }) => {
    const quantiles = Object.entries(fan.quantiles).map(([level, counts]) => ({ level: Number(level), counts }));
    return {
      ...fanFigure({ times, fan: { ...fan, quantiles } }),
      title: `Events to come${named(sequence)}`,
      height: 240,
    };
  });
  if (first.marks.length === 1) return figures;
  const byMark = table(
    `By mark${named(first.sequence)}`,
    first.marks.toSorted((a, b) => b.count.mean - a.count.mean),
    [
      { header: "Mark", cell: ({ mark }) => mark },
      { header: "Expected", numeric: true, cell: ({ count }) => formatNumber(count.mean) },
      {
        header: "90% interval",
        numeric: true,
        cell: ({ count: { quantiles } }) => `${formatCount(quantiles["0.05"])} to ${formatCount(quantiles["0.95"])}`,
      },
      {
        header: "Chance of at least one",
        numeric: true,
        cell: ({ probabilityOfAny }) => formatPercent(probabilityOfAny),
      },
    ],
  );
  return [...figures, byMark];
}

function nextEventTable(analysis: Analysis): TextTable[] {
  if (!analysis.next) return [];
  const { sequence, marks } = analysis.next;
  const wait = (length: number): string => formatWait(length, unitOf(analysis));
  const title = analysis.data.sequences > 1 ? `The next event in ${sequence}` : "The next event";
  return [
    table(
      title,
      marks.toSorted((a, b) => b.probability - a.probability),
      [
        { header: "Mark", cell: ({ mark }) => mark },
        { header: "Chance of being next", numeric: true, cell: ({ probability }) => formatPercent(probability) },
        { header: "Median wait", numeric: true, cell: ({ medianWait }) => wait(medianWait) },
        {
          header: "90% interval",
          numeric: true,
          cell: ({ quantiles }) => `${wait(quantiles["0.05"])} to ${wait(quantiles["0.95"])}`,
        },
      ],
    ),
  ];
}
