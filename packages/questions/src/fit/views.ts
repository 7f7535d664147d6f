import {
  type Fact,
  type FactsView,
  formatCount,
  formatDifference,
  formatPercent,
  formatScore,
  formatSeconds,
  formatWait,
  note,
  type Phrase,
  phrase,
  plural,
  shortText,
  statePValue,
  type TableView,
  time,
  toLabel,
  type View,
} from "@aftershock/report";
import { effectsOf, effectViews } from "../covariates/views";
import type { MetricsResult } from "../evaluate/metrics";
import { type Scored, type ScoresLook, scoresTable } from "../evaluate/scores-table";
import { FIT_TEST_LEVEL, fitFinding, scoredEventsName } from "../evaluate/views";
import { kernelViews } from "./kernel-views";
import type { FitAnswer } from "./schema";
import { branchingTable, candidatesTable, parametersTable, skippedList } from "./tables";

export type HeldOutPart = "test" | "validation";

const VERDICTS = { first: "better", second: "worse", neither: "no clear difference" };

export function fitViews(fit: FitAnswer): View[] {
  const { model, objective, events, epochs, seconds, backend } = fit;
  const effort = `${formatSeconds(seconds)} (${plural(epochs, "epoch")}, ${backend})`;
  const training = trainingSentence(fit);
  return [
    note(`Fitted ${model} to ${plural(events.train, "event")} by ${objective} in ${effort}.`),
    ...endsViews(fit),
    ...effectViews(effectsOf(fit.parameters)),
    ...scoreViews(fit),
    candidatesTable(fit),
    skippedList(fit),
    parametersTable(fit),
    branchingTable(fit),
    ...kernelViews(fit),
    ...(training ? [note(training)] : []),
  ];
}

/** What a fit with ends found of the cases. */
export function endsViews({ ends }: Pick<FitAnswer, "ends">): View[] {
  if (!ends) return [];
  const { closingMarks, endedCases, openCases, remainingTimeFrom } = ends;
  const marks = new Intl.ListFormat("en", { type: "disjunction" }).format(
    closingMarks.map((mark) => `"${shortText(mark)}"`),
  );
  const how = closingMarks.length > 0 ? `Cases end at ${marks}.` : "Cases can end after any event.";
  const source =
    remainingTimeFrom === "model"
      ? "Remaining times come from the model, which did better than the cases' stages alone."
      : "Remaining times come from the cases' stages, which the model did not clearly improve on.";
  const counts = `In training, ${plural(endedCases, "case")} had ended, with ${formatCount(openCases)} still open.`;
  return [note(`${how} ${counts} ${source} The log-likelihoods cover the ends too.`)];
}

/** The held-out events that a fit is judged by. */
export function judgedPart({ metrics }: Pick<FitAnswer, "metrics">): HeldOutPart {
  return metrics.test ? "test" : "validation";
}

/** The scores beside the baseline's, and what the tests say. */
export function scoreViews(fit: FitAnswer): View[] {
  const part = judgedPart(fit);
  const metrics = fit.metrics[part];
  if (!metrics) return [note("No events were held out, so there are no scores.")];
  const gain = gainFact(fit, part);
  const versus = gain && !isBaseline(fit, part) ? [note(`The gain over Poisson is ${gain.value} ${gain.note}.`)] : [];
  return [heldOutScores(fit, part), ...versus, note(fitFinding(metrics))];
}

export function heldOutScores(fit: FitAnswer, part: HeldOutPart, look?: ScoresLook): TableView {
  const metrics = fit.metrics[part];
  const baseline = fit.baseline[part];
  if (!metrics) {
    const empty = `The split left no ${part} events to score.`;
    return { kind: "table", id: "scores", title: "Scores", columns: [], rows: [], empty };
  }
  const models: Scored[] = [{ key: "value", heading: fit.model, metrics }];
  if (baseline && !isBaseline(fit, part)) models.push({ key: "poisson", heading: "Poisson", metrics: baseline });
  const refit = fit.refit ? " before the refit to all events" : "";
  const description = `On ${scoredEventsName(metrics.events, part)}, which the model was not trained on${refit}.`;
  return { ...scoresTable(models, fit.marks.length, look), description };
}

/** The few figures that say whether a fit is any good. */
export function fitHeadline(fit: FitAnswer): FactsView {
  const part = judgedPart(fit);
  const metrics = fit.metrics[part];
  const baseline = fit.baseline[part];
  if (!metrics) return { kind: "facts", facts: [] };
  const beside = (label: string, word: (scores: MetricsResult) => string): Fact => ({
    label,
    value: word(metrics),
    note: baseline && `Poisson: ${word(baseline)}`,
  });
  const likelihood = beside(`${toLabel(part)} log-likelihood`, ({ logLikelihood }) => formatScore(logLikelihood));
  const scoped =
    metrics.spaceLogLikelihood === undefined ? likelihood : { ...likelihood, note: "Of times, marks and positions" };
  const facts = [
    metrics.logLikelihood === undefined ? undefined : scoped,
    gainFact(fit, part),
    beside("Error of the wait (RMSE)", ({ rmse, timeUnit }) => formatWait(rmse, timeUnit)),
    fit.marks.length > 1 ? beside("Next mark right", ({ accuracy }) => formatPercent(accuracy)) : undefined,
    {
      label: "Fit test",
      value: metrics.ksPValue < FIT_TEST_LEVEL ? "Rejected" : "Passed",
      note: `KS test, ${statePValue(metrics.ksPValue)}`,
    },
  ];
  return { kind: "facts", headline: true, facts: facts.filter((fact) => fact !== undefined) };
}

function gainFact(fit: FitAnswer, part: HeldOutPart): { label: string; value: string; note: string } | undefined {
  const gain = fit.gain[part];
  if (!gain) return undefined;
  const scope = fit.metrics[part]?.spaceLogLikelihood === undefined ? "" : ", without positions";
  return {
    label: "Gain over Poisson",
    value: formatDifference(gain.difference),
    note: `nats per event${scope}: ${VERDICTS[gain.better]}, ${statePValue(gain.pValue)}`,
  };
}

/** A model that scores exactly as the baseline does is the baseline, and is not set beside itself. */
function isBaseline({ metrics, baseline }: FitAnswer, part: HeldOutPart): boolean {
  return metrics[part]?.logLikelihood === baseline[part]?.logLikelihood;
}

function trainingSentence({ trainedUntil, refit, events }: FitAnswer): Phrase | undefined {
  const until = trainedUntil === undefined ? "" : phrase`, up to ${time(trainedUntil)}`;
  if (refit) return phrase`The model was then refitted to all ${plural(refit.events, "event")}${until}.`;
  if (events.validation + events.test === 0) return undefined;
  return phrase`The model has learned from the training part alone${until}. Add --refit to learn from all events after scoring.`;
}
