import { describeCount, describeDifferences } from "@aftershock/changepoints/wording";
import { formatDifference, formatNumber, type Phrase, phrase, plural, statePValue, time } from "@aftershock/report";
import { deskSentence, openSentence } from "../cases/views";
import { rateHeading } from "../changepoints/figures";
import type { ChangePointsResult } from "../changepoints/schema";
import { withTotalRates } from "../changepoints/views";
import { fitFinding } from "../evaluate/views";
import { judgedPart } from "../fit/views";
import { forecastSentence, recordSentence } from "../forecast/views";
import { largerSentence } from "../magnitudes/views";
import { timeUnitOf } from "../standard-fields";
import type { AnalysisResult } from "./schema";

export function zoneOf({ clock }: AnalysisResult): string | undefined {
  return clock.kind === "date" ? clock.zone : undefined;
}

/** Sequences with dates are parts of one stream, as tickets are, so the report gives the rate of that stream. */
export function reportedChanges({ changes, clock, data }: AnalysisResult): ChangePointsResult | null {
  return changes && clock.kind === "date" ? withTotalRates(changes, data.sequences) : changes;
}

/** What was found, as a few sentences. */
export function analysisFindings(analysis: AnalysisResult): Phrase[] {
  return [
    dataFinding,
    casesFinding,
    deskFinding,
    modelFinding,
    checkFinding,
    changeFinding,
    forecastFinding,
    largerFinding,
    recordFinding,
    regimeFinding,
  ]
    .map((find) => find(analysis))
    .filter((finding) => finding !== undefined);
}

function dataFinding({ data: { events, sequences, marks, start, end } }: AnalysisResult): Phrase {
  const kinds = marks.length > 1 ? ` of ${plural(marks.length, "mark")}` : "";
  const streams = sequences > 1 ? ` in ${plural(sequences, "sequence")}` : "";
  return phrase`${plural(events, "event")}${kinds}${streams}, from ${time(start)} to ${time(end)}.`;
}

function casesFinding({ cases }: AnalysisResult): Phrase | undefined {
  return cases && phrase`The sequences are cases that end. ${openSentence(cases)}`;
}

function deskFinding({ cases }: AnalysisResult): Phrase | undefined {
  return cases && deskSentence(cases);
}

function modelFinding(analysis: AnalysisResult): string {
  const { model, candidates = [], gain } = analysis.fit;
  const chosen = [...new Set(candidates.filter(({ outcome }) => outcome === "chosen").map((each) => each.model))];
  const name =
    chosen.length > 1 ? `A mixture of ${new Intl.ListFormat("en").format(chosen)}` : `The model ${chosen[0] ?? model}`;
  const comparison = gain[judgedPart(analysis.fit)];
  if (!comparison && analysis.fit.metrics[judgedPart(analysis.fit)]) {
    return `${name} has no likelihood, so it is judged by its errors and forecasts alone.`;
  }
  if (!comparison) return `${name} was fitted, but there were too few events to hold any out and score it.`;
  const verdict = { first: "better than", second: "worse than", neither: "about as well as" }[comparison.better];
  const scope =
    analysis.fit.metrics[judgedPart(analysis.fit)]?.spaceLogLikelihood === undefined ? "" : " without positions";
  const size = `${formatDifference(comparison.difference)} nats per event${scope}, ${statePValue(comparison.pValue)}`;
  return `${name} predicts ${plural(comparison.events, "held-out event")} ${verdict} a constant rate does (${size}).`;
}

function checkFinding(analysis: AnalysisResult): string | undefined {
  const metrics = analysis.fit.metrics[judgedPart(analysis.fit)];
  return metrics && fitFinding(metrics);
}

function changeFinding(analysis: AnalysisResult): Phrase | undefined {
  const changes = reportedChanges(analysis);
  if (!changes) return undefined;
  const { changePoints, falseAlarmRate, joint } = changes;
  const count = `${describeCount(changePoints.length, falseAlarmRate)}.`;
  const [strongest] = changePoints.toSorted((a, b) => b.score - a.score);
  if (!strongest) return count;
  const { before, after, differences } = strongest;
  const rates = `${formatNumber(before.rate)} to ${formatNumber(after.rate)} ${rateHeading(timeUnitOf(analysis.clock), joint).toLowerCase()}`;
  const what = differences.includes("rate")
    ? `the rate went from ${rates}`
    : `what differs is: ${describeDifferences(differences)}`;
  return phrase`${count} ${changePoints.length > 1 ? "At the strongest" : "At it"}, ${time(strongest.time)}, ${what}.`;
}

function forecastFinding({ forecast, cases }: AnalysisResult): Phrase | undefined {
  if (cases && !forecast?.total) return undefined;
  return forecast ? forecastSentence(forecast, forecast.total ?? forecast.forecasts[0]) : undefined;
}

function largerFinding({ forecast }: AnalysisResult): Phrase | undefined {
  return forecast?.magnitudeTable && largerSentence(forecast.magnitudeTable).at(0)?.text;
}

function recordFinding({ forecast, cases }: AnalysisResult): Phrase | undefined {
  if (cases && !forecast?.total) return undefined;
  return forecast ? recordSentence(forecast).text : undefined;
}

/** A model fitted across a change forecasts a blend of the regimes, which may be far from the present one. */
function regimeFinding(analysis: AnalysisResult): Phrase | undefined {
  const { changes, forecast, data } = analysis;
  if (!changes?.changePoints.length || !forecast || "method" in forecast || data.sequences > 1) return undefined;
  const { start, rate } = changes.segments[changes.segments.length - 1];
  const { quantiles } = forecast.forecasts[0].count;
  const expected = rate * forecast.horizon;
  if (expected >= quantiles["0.05"] && expected <= quantiles["0.95"]) return undefined;
  const present = phrase`The rate since the last change, on ${time(start)}, would give about ${plural(Math.round(expected), "event")}`;
  return phrase`Treat that forecast with care. ${present}: analyse that segment alone to forecast from it.`;
}
