import {
  formatCount,
  formatNumber,
  formatWait,
  type NoteView,
  note,
  type Phrase,
  phrase,
  plural,
  shortText,
  time,
  type View,
} from "@aftershock/report";
import { pastForecastsFigure, recordNote } from "../backtest/views";
import { intervalsOf } from "../count-columns";
import { effectViews } from "../covariates/views";
import { magnitudesTable, magnitudeTableViews } from "../magnitudes/views";
import { timeUnitOf } from "../standard-fields";
import { fanFigure } from "./fan-figure";
import { nextEventsViews } from "./next-events-views";
import { outlookFigure } from "./outlook-figure";
import { scenarioViews } from "./scenario-views";
import type { ForecastResult, Subject } from "./schema";
import { countsTable, periodsTable } from "./tables";

/** What the sentence and the figures are of. By default the total, or else the first sequence, with all its marks. */
export interface ForecastFocus {
  sequence?: string;
  mark?: string;
}

/** Smaller means are given with decimals. */
const LEAST_ROUNDED_MEAN = 10;

export function forecastViews(result: ForecastResult, focus: ForecastFocus = {}): View[] {
  const { forecasts, total, backtest } = result;
  const subject = forecasts.find(({ sequence }) => sequence === focus.sequence) ?? total ?? forecasts.at(0);
  if (!subject) return [];
  const next = nextEventsViews(result, focus.sequence);
  if (result.isHorizonChosen) return [...next, { kind: "list", title: "How it was made", items: methodNotes(result) }];
  const history = subject === total || forecasts.length === 1 ? result.history : undefined;
  const views: View[] = [...next, note(forecastSentence(result, subject)), recordSentence(result)];
  if (subject.magnitudes) {
    const isDrawn = result.magnitudeTable ? result.magnitudeTable.samples !== null : Boolean(result.model);
    views.push(magnitudesTable(subject.magnitudes, isDrawn ? result.samples : null));
  }
  views.push(...magnitudeTableViews(result.magnitudeTable));
  views.push(...scenarioViews(result));
  if (subject.periods || history?.length) views.push(outlookFigure(subject, history));
  if (subject.periods) {
    views.push(periodsTable({ id: "periods", title: "Counts by period" }, result, total ? [total] : forecasts));
  }
  if (backtest) views.push(pastForecastsFigure(backtest.forecasts));
  if ("fan" in subject) views.push(fanFigure(subject, focus.mark));
  if (total) views.push(countsTable({ id: "total", title: "All sequences together" }, result, [total]));
  const title = forecasts.length > 1 ? "Counts by sequence and mark" : "Counts by mark";
  views.push(countsTable({ id: "forecast", title }, result, forecasts));
  if (total && forecasts.some(({ periods }) => periods)) {
    views.push(periodsTable({ id: "sequence-periods", title: "Counts by sequence and period" }, result, forecasts));
  }
  views.push(...effectViews(result.effects));
  views.push({ kind: "list", title: "How it was made", items: methodNotes(result) });
  return views;
}

/** How many events to expect, their range, and how many came if that is known. */
export function forecastSentence(result: ForecastResult, subject: Subject): Phrase {
  const { from, count, observed } = subject;
  const unit = timeUnitOf(result.clock);
  const span = phrase`In the ${formatWait(result.horizon, unit)}${unit ? "" : " time units"} after ${time(from)}`;
  const isCapped = ("cappedPaths" in subject ? [subject] : result.forecasts).some(({ cappedPaths }) => cappedPaths > 0);
  const isOneOfMany = result.forecasts.length > 1 || result.total !== undefined;
  const where = "sequence" in subject ? ` in the sequence "${shortText(subject.sequence)}"` : " over all sequences";
  const events =
    count.mean < LEAST_ROUNDED_MEAN ? `${formatNumber(count.mean, 2)} events` : plural(Math.round(count.mean), "event");
  const [widest] = intervalsOf(count);
  const range = widest
    ? ` (${widest.chance} range: ${formatCount(count.quantiles[widest.low])} to ${formatCount(count.quantiles[widest.high])})`
    : "";
  const came = observed === undefined ? "" : ` In fact ${formatCount(observed)} came.`;
  return phrase`${span}, expect ${isCapped ? "at least" : "about"} ${events}${isOneOfMany ? where : ""}${range}.${came}`;
}

export function recordSentence({ backtest, model }: ForecastResult): NoteView {
  if (backtest) return recordNote(model ? "This model" : "This method", backtest);
  const advice = model ? " A backtest of the model gives one." : "";
  return note(`This forecast has no record on these data, so its accuracy is not known.${advice}`);
}

function methodNotes(result: ForecastResult): Phrase[] {
  const { model, method, trainedUntil, samples, total, notes = [] } = result;
  const name = model ? `The model ${model}` : `The method ${method ?? "of this forecast"}`;
  const learned =
    trainedUntil === undefined || trainedUntil === null
      ? `${name} does not say up to when it was trained.`
      : phrase`${name} learned from the events up to ${time(trainedUntil)}.`;
  if (result.isHorizonChosen) return [learned, `The guess is from ${plural(samples, "simulated future")}.`];
  const assumption = total?.assumption ? [total.assumption] : [];
  return [learned, `The counts are from ${plural(samples, "simulated future")}.`, ...assumption, ...notes];
}
