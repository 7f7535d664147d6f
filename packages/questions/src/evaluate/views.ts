import {
  type FactsView,
  formatPercent,
  note,
  plural,
  statePValue,
  type TableView,
  type View,
} from "@aftershock/report";
import { ksFigure, markCalibrationFigure, qqFigure, timeCalibrationFigure } from "./figures";
import { forecastScoreTables } from "./forecast-scores";
import type { DiagnosticsResult, MetricsResult } from "./metrics";
import type { EvaluateResult } from "./schema";
import { type ScoresLook, scoresTable } from "./scores-table";

/** A KS p-value below this rejects the model. */
export const FIT_TEST_LEVEL = 0.05;

export function evaluateViews(result: EvaluateResult, look: ScoresLook = {}): View[] {
  const { model = "This model", part, metrics, fidelity, diagnostics } = result;
  const scores = scoresTable([{ key: "value", heading: model, metrics }], diagnostics.marks.length, look);
  return [
    { ...scores, description: `On ${scoredEventsName(metrics.events, part)}.` },
    ...forecastScoreTables(result, metrics.timeUnit),
    ...(fidelity ? [fidelityFacts(fidelity)] : []),
    ...checkViews(metrics, diagnostics),
  ];
}

/** Such as "120 test events". */
export function scoredEventsName(events: number, part = "all"): string {
  return plural(events, part === "all" ? "event" : `${part === "train" ? "training" : part} event`);
}

/** Every check of how well a model fits some events. */
export function checkViews(metrics: MetricsResult, diagnostics: DiagnosticsResult): View[] {
  const advice =
    metrics.ksPValue < FIT_TEST_LEVEL ? " With many events even a small departure is detected, so judge its size." : "";
  const ofTimes = [
    note(`${fitFinding(metrics)} This is a KS test on ${plural(metrics.events, "event")}.${advice}`),
    qqFigure(diagnostics.qq),
    ksFigure(diagnostics.qq, metrics),
    timeCalibrationFigure(diagnostics, metrics),
  ];
  if (diagnostics.marks.length === 1) return ofTimes;
  return [...ofTimes, markCalibrationFigure(diagnostics, metrics), marksTable(diagnostics, metrics)];
}

/** What the time-rescaling test says, in words. */
export function fitFinding({ ksPValue, ksStatistic }: MetricsResult): string {
  const test = statePValue(ksPValue);
  if (ksPValue >= FIT_TEST_LEVEL) return `The times are consistent with the model (${test}).`;
  return `The fit test finds misfit (${test}): predicted probabilities of waits are off by up to ${formatPercent(ksStatistic)}.`;
}

function marksTable({ marks, rareThreshold }: DiagnosticsResult, { timeUnit }: MetricsResult): TableView {
  return {
    kind: "table",
    id: "marks",
    title: "By mark",
    description: `A mark is rare below ${formatPercent(rareThreshold)} of the training events.`,
    columns: [
      { key: "mark", heading: "Mark", type: "text" },
      { key: "share", heading: "Share in training", type: "percent" },
      { key: "rare", heading: "Rare", type: "text" },
      { key: "events", heading: "Seen", type: "count" },
      { key: "expectedEvents", heading: "Expected", type: "number" },
      { key: "f1", heading: "F1", type: "number", decimals: 3 },
      { key: "mae", heading: "Wait error (MAE)", type: "duration", unit: timeUnit },
    ],
    rows: marks.toSorted((a, b) => b.share - a.share),
  };
}

function fidelityFacts(fidelity: NonNullable<EvaluateResult["fidelity"]>): FactsView {
  const scores = {
    "Spearman correlation of the densities": fidelity.spearman,
    "L1 distance between the densities": fidelity.l1,
    "Relative NLL": fidelity.relativeNll,
    "Log-likelihood below the truth's": fidelity.logLikelihoodGap,
  };
  return {
    kind: "facts",
    title: "Against the true process",
    facts: Object.entries(scores).map(([label, value]) => ({ label, value: { type: "number", decimals: 4, value } })),
  };
}
